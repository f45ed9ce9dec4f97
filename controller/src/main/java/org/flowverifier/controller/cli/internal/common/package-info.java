/** Options, output and exit codes that the commands share. */
@NullMarked
package org.flowverifier.controller.cli.internal.common;

import org.jspecify.annotations.NullMarked;
