/** The command line: its entry point and its tree of commands. The commands are in the packages below, by purpose. */
@NullMarked
package org.flowverifier.controller.cli;

import org.jspecify.annotations.NullMarked;
