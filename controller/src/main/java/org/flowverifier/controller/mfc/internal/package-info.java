/** Setting MFCs of each make. It is no public interface. */
@NullMarked
package org.flowverifier.controller.mfc.internal;

import org.jspecify.annotations.NullMarked;
