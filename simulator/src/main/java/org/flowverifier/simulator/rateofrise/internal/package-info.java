/** What a real rig adds to the built-in one. It is not a public interface, and may change in any release. */
@NullMarked
package org.flowverifier.simulator.rateofrise.internal;

import org.jspecify.annotations.NullMarked;
