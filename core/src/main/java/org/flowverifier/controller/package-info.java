/** What every part of the controller shares. */
@NullMarked
package org.flowverifier.controller;

import org.jspecify.annotations.NullMarked;
