/** The parts of the series statistics that are not a public interface, and may change in any release. */
@NullMarked
package org.flowverifier.metrology.series.internal;

import org.jspecify.annotations.NullMarked;
