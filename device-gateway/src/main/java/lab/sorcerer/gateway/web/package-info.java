/** What a browser is served: the page's files, and the public gRPC calls as JSON on a WebSocket. Internal. */
@NullMarked
package lab.sorcerer.gateway.web;

import org.jspecify.annotations.NullMarked;
