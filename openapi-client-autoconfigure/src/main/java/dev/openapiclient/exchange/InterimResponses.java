package dev.openapiclient.exchange;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import reactor.netty.NettyPipeline;
import reactor.netty.http.client.HttpClient;

/**
 * Drops interim responses such as 103 Early Hints. Reactor Netty skips only 100 Continue. It would take another for the
 * answer, and leave the real one on a pooled connection for the next call.
 */
final class InterimResponses extends ChannelInboundHandlerAdapter {
    private static final String NAME = "openapi-client-interim";

    private boolean dropping;

    static HttpClient dropped(HttpClient client, boolean http2) {
        // Where the protocol is negotiated, a connection has no codec until then, so each request adds the handler.
        return http2
                ? client.doOnRequest((request, connection) -> connection.addHandlerLast(NAME, new InterimResponses()))
                : client.doOnChannelInit((observer, channel, address) ->
                        channel.pipeline().addBefore(NettyPipeline.ReactiveBridge, NAME, new InterimResponses()));
    }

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
