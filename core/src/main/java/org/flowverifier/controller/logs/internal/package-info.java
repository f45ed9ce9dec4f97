/** What a method may learn about a log before it chooses its columns. */
@NullMarked
package org.flowverifier.controller.logs.internal;

import org.jspecify.annotations.NullMarked;
