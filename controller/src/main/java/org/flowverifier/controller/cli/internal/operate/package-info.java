/** The commands that run, watch, stop and service the box. */
@NullMarked
package org.flowverifier.controller.cli.internal.operate;

import org.jspecify.annotations.NullMarked;
