/** The interfaces that every method implements for the service, and the parts that the methods' sequences share. */
@NullMarked
package org.flowverifier.controller.procedure;

import org.jspecify.annotations.NullMarked;
