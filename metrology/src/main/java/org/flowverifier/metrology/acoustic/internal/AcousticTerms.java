package org.flowverifier.metrology.acoustic.internal;

/** The names of the terms in the acoustic method's uncertainty budget. They appear in results, so they are fixed. */
public final class AcousticTerms {
    public static final String FIT = "fit";
    public static final String VOLUME = "volume";
    public static final String GAUGE = "gauge";
    public static final String STATIC_MASS = "static mass";
    public static final String EQUATION_OF_STATE = "equation of state";
    public static final String WAVENUMBER = "wavenumber";
    public static final String PERTURBATIONS = "perturbations";
    public static final String TEMPERATURE_GRADIENTS = "temperature gradients";
    public static final String AUDIO_CLOCK = "audio clock";
    public static final String CLOCK = "clock";
    public static final String LEAK = "leak";
    public static final String RECOVERY = "recovery";
    public static final String MODE_DISAGREEMENT = "mode disagreement";
    public static final String SETTLING = "settling";
    public static final String TIMING = "timing";
    public static final String START_AND_STOP = "start and stop";

    private AcousticTerms() {}
}
