package dev.openapiclient.exchange;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.compression.DecompressionException;
import io.netty.handler.codec.compression.JdkZlibDecoder;
import io.netty.handler.codec.compression.ZlibWrapper;
import io.netty.handler.codec.http.HttpContentDecompressor;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import reactor.netty.NettyPipeline;

/** Fails on compressed data that ends early. Netty's own decompressor passes on what it has, as if it were the whole. */
final class StrictDecompressor extends HttpContentDecompressor {
    private static final int GZIP_FIRST_BYTE = 0x1f;

    /** Whether the message at hand ends a response. A body that is abandoned is no fault. */
    private boolean ending;

    private StrictDecompressor() {
        super(0);
    }

    /** Takes the place of Netty's, if the pipeline has it. */
    static void install(ChannelPipeline pipeline) {
        ChannelHandler present = pipeline.get(NettyPipeline.HttpDecompressor);
        if (present != null && present.getClass() == HttpContentDecompressor.class) {
            pipeline.replace(present, NettyPipeline.HttpDecompressor, new StrictDecompressor());
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    protected void decode(ChannelHandlerContext context, HttpObject message, List<Object> out) throws Exception {
        ending = message instanceof LastHttpContent;
        try {
            super.decode(context, message, out);
        } catch (DecoderException broken) {
            // Reactor Netty reports it, but then waits for the body's end, and never frees the place in the pool.
            context.fireExceptionCaught(broken);
            context.close();
        } finally {
            ending = false;
        }
    }

    @Override
    protected @Nullable EmbeddedChannel newContentDecoder(String encoding) throws Exception {
        return switch (encoding.toLowerCase(Locale.ROOT)) {
            case "gzip", "x-gzip" -> new EmbeddedChannel(new Members(ZlibWrapper.GZIP));
            case "deflate", "x-deflate" -> new EmbeddedChannel(new Members(ZlibWrapper.ZLIB_OR_NONE));
            default -> super.newContentDecoder(encoding);
        };
    }

    /** One body. In gzip it may be several members in a row, and only a decoder for a single one tells its end. */
    private final class Members extends ByteToMessageDecoder {
        private final ZlibWrapper format;
        private @Nullable Member open;
        private boolean first = true;

        Members(ZlibWrapper format) {
            this.format = format;
        }

        @Override
        protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws Exception {
            if (open == null) {
                if (!first && (format != ZlibWrapper.GZIP || in.getByte(in.readerIndex()) != GZIP_FIRST_BYTE)) {
                    // Padding, which gzip itself ignores too.
                    in.skipBytes(in.readableBytes());
                    return;
                }
                open = new Member(format);
                first = false;
            }
            Member member = open;
            member.read(context, in, out);
            if (member.isClosed()) {
                handlerRemoved0(context);
            }
        }

        @Override
        protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
            if (ending && open != null) {
                throw new DecompressionException("the compressed body ends early");
            }
        }

        @Override
        protected void handlerRemoved0(ChannelHandlerContext context) throws Exception {
            if (open != null) {
                open.free(context);
                open = null;
            }
        }
    }

    /** Netty's decoder, driven from outside a pipeline. */
    private static final class Member extends JdkZlibDecoder {
        Member(ZlibWrapper format) {
            super(format, false, 0);
        }

        void read(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws Exception {
            decode(context, in, out);
        }

        void free(ChannelHandlerContext context) throws Exception {
            handlerRemoved0(context);
        }
    }
}
