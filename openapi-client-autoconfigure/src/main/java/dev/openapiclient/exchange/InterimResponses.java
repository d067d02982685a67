package dev.openapiclient.exchange;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;

/**
 * Drops interim responses such as 103 Early Hints. Reactor Netty skips only 100 Continue. It would take another for the
 * answer, and leave the real one on a pooled connection for the next call.
 */
final class InterimResponses extends ChannelInboundHandlerAdapter {
    static final String NAME = "openapi-client-interim";

    private boolean dropping;

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpResponse response) {
            dropping = response.status().code() > 101 && response.status().code() < 200;
        }
        if (dropping) {
            dropping = !(message instanceof LastHttpContent);
            ReferenceCountUtil.release(message);
            context.read();
        } else {
            context.fireChannelRead(message);
        }
    }
}
