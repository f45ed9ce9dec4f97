/** Typed options and details, which the methods share. Not offered to users. */
@NullMarked
package org.flowverifier.controller.result.internal;

import org.jspecify.annotations.NullMarked;
