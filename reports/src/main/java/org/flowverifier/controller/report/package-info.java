/** Pages for people: charts and certificates. */
@NullMarked
package org.flowverifier.controller.report;

import org.jspecify.annotations.NullMarked;
