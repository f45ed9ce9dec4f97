/** The acoustic method: the audio thread, the search for the mode, the sequences, the self-test, and the analysis of runs and files. */
@NullMarked
package org.flowverifier.controller.acoustic;

import org.jspecify.annotations.NullMarked;
