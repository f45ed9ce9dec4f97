/** Plugs in the constant-pressure piston, with its subcommands and its simulated rig. */
@NullMarked
package org.flowverifier.controller.methods.internal.piston;

import org.jspecify.annotations.NullMarked;
