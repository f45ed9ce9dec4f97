package org.flowverifier.simulator.acoustic.internal;

/**
 * Temperature gradients along a cylindrical tank. An outflow cools the gas unevenly: more in a plume under the central port,
 * and less in a layer at each end.
 *
 * @param plumeShare the share of the cooling that is concentrated in the plume
 * @param plumeWidthM the standard deviation of the plume's Gaussian profile
 * @param endShare the share of the cooling that the two end layers are spared
 * @param collapseS the time constant with which convection mixes the gas again
 */
public record AxialGradients(double plumeShare, double plumeWidthM, double endShare, double collapseS) {
    public static final AxialGradients NONE = new AxialGradients(0, 0.1, 0, 20);
}
