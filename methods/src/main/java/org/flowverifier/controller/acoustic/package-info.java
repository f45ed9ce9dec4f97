/** The acoustic method: the audio thread, the unattended start, the sequence, and the analysis of runs and files. */
@NullMarked
package org.flowverifier.controller.acoustic;

import org.jspecify.annotations.NullMarked;
