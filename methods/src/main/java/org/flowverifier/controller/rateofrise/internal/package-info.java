/** The parts of rate of rise that the controller needs. Not offered to users. */
@NullMarked
package org.flowverifier.controller.rateofrise.internal;

import org.jspecify.annotations.NullMarked;
