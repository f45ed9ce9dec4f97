/** What every method provides to the service, and what their sequences share. */
@NullMarked
package org.flowverifier.controller.procedure;

import org.jspecify.annotations.NullMarked;
