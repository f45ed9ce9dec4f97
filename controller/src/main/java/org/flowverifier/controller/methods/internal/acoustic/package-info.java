/** Plugs in the acoustic method, with its subcommands and its simulated rig. */
@NullMarked
package org.flowverifier.controller.methods.internal.acoustic;

import org.jspecify.annotations.NullMarked;
