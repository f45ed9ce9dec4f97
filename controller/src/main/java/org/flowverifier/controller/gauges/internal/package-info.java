/** The extension point for pressure gauges, with one package for each make below it. It is not offered to users. */
@NullMarked
package org.flowverifier.controller.gauges.internal;

import org.jspecify.annotations.NullMarked;
