/** What is asked for, and what is reported. */
@NullMarked
package org.flowverifier.controller.result;

import org.jspecify.annotations.NullMarked;
