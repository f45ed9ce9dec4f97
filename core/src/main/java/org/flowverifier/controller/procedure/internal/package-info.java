/** Building blocks for the methods' sequences. Not offered to users. */
@NullMarked
package org.flowverifier.controller.procedure.internal;

import org.jspecify.annotations.NullMarked;
