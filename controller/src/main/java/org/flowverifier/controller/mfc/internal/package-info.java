/** The parts of the MFC support that other packages use. They are no part of the public interface. */
@NullMarked
package org.flowverifier.controller.mfc.internal;

import org.jspecify.annotations.NullMarked;
