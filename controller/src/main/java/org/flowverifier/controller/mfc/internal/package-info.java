/** The interface for MFC makes, and the drift check. It is not a public interface, and may change in any release. */
@NullMarked
package org.flowverifier.controller.mfc.internal;

import org.jspecify.annotations.NullMarked;
