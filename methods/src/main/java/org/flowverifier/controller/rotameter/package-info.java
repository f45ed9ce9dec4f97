/** Rotameters' files. */
@NullMarked
package org.flowverifier.controller.rotameter;

import org.jspecify.annotations.NullMarked;
