using Sdcb.SimdCodecs.Abstractions;

namespace ImageFilters.Codecs;

/// <summary>What all formats share in calling the SimdCodecs libraries.</summary>
internal static class SimdCodec
{
    public static PixelFormat ToPixelFormat(this PixelLayout layout) =>
        PixelFormat.ForChannels(layout.Channels, layout.BitDepth == 8 ? SampleFormat.UInt8 : SampleFormat.UInt16);

    public static double PeekPixels(this ImageDecoderRegistration decoder, ReadOnlySpan<byte> header) =>
        decoder.TryReadInfo(header, out ImageInfo info) ? (double)info.Width * info.Height : 0;

    public static ImageInfo ReadInfo(this ImageDecoderRegistration decoder, ReadOnlySpan<byte> data) =>
        decoder.TryReadInfo(data, out ImageInfo info) ? info : throw decoder.Failure(data);

    public static PixelLayout ToLayout(this ImageInfo info) => info.SampleFormat == SampleFormat.Float32
        ? throw new NotSupportedException("floating-point samples")
        : new PixelLayout(info.Width, info.Height, info.Channels, info.SampleFormat == SampleFormat.UInt8 ? 8 : 16);

    public static ImageMetadata ReadMetadata(this ImageDecoderRegistration decoder, ReadOnlySpan<byte> data) =>
        decoder.TryReadMetadata(data, out Sdcb.SimdCodecs.Abstractions.ImageMetadata? found)
            ? new ImageMetadata { IccProfile = OrNull(found.Icc), Exif = OrNull(found.Exif), Xmp = OrNull(found.Xmp) }
            : ImageMetadata.None;

    public static (double X, double Y)? ToDpi(this ImageInfo info) =>
        info.Resolution is { DpiX: > 0 and var x, DpiY: > 0 and var y } ? (WholeIfNear(x), WholeIfNear(y)) : null;

    /// <summary>Decodes straight into the picture's own array.</summary>
    public static RasterImage DecodeAs(this ImageDecoderRegistration decoder, ReadOnlySpan<byte> data, PixelLayout layout, CancellationToken cancellation)
    {
        byte[] samples = layout.Allocate();
        return decoder.TryDecodeInto(data, samples, layout.RowBytes, layout.ToPixelFormat(), null, cancellation)
            ? new RasterImage(layout, samples)
            : throw decoder.Failure(data, cancellation);
    }

    /// <summary>The one picture of a still file, or the composed frames of an animation.</summary>
    public static EncodedFile OpenFrames(this ImageDecoderRegistration decoder, byte[] data, int frameCount, PixelLayout layout, ImageMetadata metadata, double mostPixels)
    {
        return new EncodedFile([.. Enumerable.Range(0, Math.Max(frameCount, 1)).Select(Page)])
        {
            IsAnimated = frameCount > 1,
            IsMarkedInPlace = XmpPacket.IsMarkedInPlace(metadata.Xmp),
        };

        EncodedPage Page(int index) =>
            new(layout.Width, layout.Height, metadata, cancellation => frameCount > 1 ? DecodeFrame(index, cancellation) : decoder.DecodeAs(data, layout, cancellation))
            {
                MostPixels = mostPixels,
            };

        RasterImage DecodeFrame(int index, CancellationToken cancellation)
        {
            IImageFrameReader? frames = null;
            using (decoder.TryOpenFrames?.Invoke(data, out frames) == true ? frames : null)
            {
                byte[] samples = layout.Allocate();
                return frames?.TryDecodeFrameInto(index, samples, layout.RowBytes, layout.ToPixelFormat(), null, cancellation) == true
                    ? new RasterImage(layout, samples)
                    : throw new InvalidDataException($"frame {index + 1} cannot be decoded");
            }
        }
    }

    /// <summary>Pixels a metre, which PNG and BMP store, cannot hold 300 DPI exactly.</summary>
    private static double WholeIfNear(double dpi) => dpi >= 1 && Math.Abs(dpi - Math.Round(dpi)) < 0.02 ? Math.Round(dpi) : dpi;

    private static byte[]? OrNull(ReadOnlyMemory<byte> block) => block.IsEmpty ? null : block.ToArray();

    /// <summary>The Try methods give no reason, so the throwing decoder is run for it.</summary>
    private static InvalidDataException Failure(this ImageDecoderRegistration decoder, ReadOnlySpan<byte> data, CancellationToken cancellation = default)
    {
        decoder.Decode?.Invoke(data, null, cancellation).Dispose();
        return new InvalidDataException("its header and its pixels disagree");
    }
}
