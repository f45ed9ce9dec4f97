/** Backups and support bundles. */
@NullMarked
package org.flowverifier.controller.archive;

import org.jspecify.annotations.NullMarked;
