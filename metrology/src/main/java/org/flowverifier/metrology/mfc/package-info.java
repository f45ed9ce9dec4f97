/** The characteristics of an MFC across its range, and their drift over time. */
@NullMarked
package org.flowverifier.metrology.mfc;

import org.jspecify.annotations.NullMarked;
