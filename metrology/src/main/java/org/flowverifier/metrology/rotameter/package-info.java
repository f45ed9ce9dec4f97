/**
 * Rotameters in process liquids, by the correlation of flow parameter against viscosity parameter. "The paper" is
 * Blackford, Grant, Neher and Franz, "Calibrating flowmeters for use in measuring contamination in high-purity process
 * liquids".
 */
@NullMarked
package org.flowverifier.metrology.rotameter;

import org.jspecify.annotations.NullMarked;
