/** The commands that calculate, and need no rig. */
@NullMarked
package org.flowverifier.controller.cli.internal.calculate;

import org.jspecify.annotations.NullMarked;
