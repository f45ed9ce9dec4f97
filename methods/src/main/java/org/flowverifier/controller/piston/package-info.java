/** The constant-pressure piston: its sequences, its self-test, and the analysis of its runs and logs. */
@NullMarked
package org.flowverifier.controller.piston;

import org.jspecify.annotations.NullMarked;
