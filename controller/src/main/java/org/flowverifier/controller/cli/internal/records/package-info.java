/** The commands that read the journal: history, certificates and archives. */
@NullMarked
package org.flowverifier.controller.cli.internal.records;

import org.jspecify.annotations.NullMarked;
