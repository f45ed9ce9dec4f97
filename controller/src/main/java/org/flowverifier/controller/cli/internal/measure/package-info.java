/** The commands that measure a flow, live or from a log. */
@NullMarked
package org.flowverifier.controller.cli.internal.measure;

import org.jspecify.annotations.NullMarked;
