/** The constant-pressure piston: its sequences, and its logs. */
@NullMarked
package org.flowverifier.controller.piston;

import org.jspecify.annotations.NullMarked;
