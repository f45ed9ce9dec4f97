/** Helpers that the service's packages share. They are no part of the public interface. */
@NullMarked
package org.flowverifier.controller.internal;

import org.jspecify.annotations.NullMarked;
