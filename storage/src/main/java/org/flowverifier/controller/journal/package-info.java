/** The results that the service has measured, kept on disk. */
@NullMarked
package org.flowverifier.controller.journal;

import org.jspecify.annotations.NullMarked;
