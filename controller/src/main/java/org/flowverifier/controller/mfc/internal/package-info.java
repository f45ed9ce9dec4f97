/** How the box sets MFCs. It is not a public interface, and may change in any release. */
@NullMarked
package org.flowverifier.controller.mfc.internal;

import org.jspecify.annotations.NullMarked;
