/** The contents and the layout of certificates and control charts. */
@NullMarked
package org.flowverifier.controller.report.internal;

import org.jspecify.annotations.NullMarked;
