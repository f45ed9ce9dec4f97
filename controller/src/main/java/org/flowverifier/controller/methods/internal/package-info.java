/** The interface that a measurement method implements. Each package below this one plugs in one method. */
@NullMarked
package org.flowverifier.controller.methods.internal;

import org.jspecify.annotations.NullMarked;
