/** Plugs in rate of rise, with its subcommands and its simulated rig. */
@NullMarked
package org.flowverifier.controller.methods.internal.rateofrise;

import org.jspecify.annotations.NullMarked;
