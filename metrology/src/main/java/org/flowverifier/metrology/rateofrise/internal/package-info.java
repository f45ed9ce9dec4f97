/** The parts of the rate-of-rise estimator and planner. They are not a public interface, and may change in any release. */
@NullMarked
package org.flowverifier.metrology.rateofrise.internal;

import org.jspecify.annotations.NullMarked;
