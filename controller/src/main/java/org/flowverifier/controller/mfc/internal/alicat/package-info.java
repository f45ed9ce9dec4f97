/** Alicat mass flow controllers, as an MFC make. */
@NullMarked
package org.flowverifier.controller.mfc.internal.alicat;

import org.jspecify.annotations.NullMarked;
