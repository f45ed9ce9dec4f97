/** The parts of the journal that other packages use. They are not part of the public interface. */
@NullMarked
package org.flowverifier.controller.journal.internal;

import org.jspecify.annotations.NullMarked;
