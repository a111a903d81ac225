using Sdcb.SimdCodecs.Abstractions;
using DecoderInfo = Sdcb.SimdCodecs.Abstractions.ImageInfo;

namespace ImageFilters.Codecs;

/// <summary>What all formats share in calling the SimdCodecs libraries.</summary>
internal static class SimdCodec
{
    public static PixelFormat ToPixelFormat(this PixelLayout layout) =>
        PixelFormat.ForChannels(layout.Channels, layout.BitDepth == 8 ? SampleFormat.UInt8 : SampleFormat.UInt16);

    public static PixelLayout ReadLayout(this ImageDecoderRegistration decoder, ReadOnlySpan<byte> data)
    {
        DecoderInfo info = decoder.TryReadInfo(data, out DecoderInfo found) ? found : throw decoder.Failure(data);
        return new PixelLayout(info.Width, info.Height, info.Channels, info.SampleFormat == SampleFormat.UInt8 ? 8 : 16);
    }

    public static ImageMetadata ReadMetadata(this ImageDecoderRegistration decoder, ReadOnlySpan<byte> data) =>
        decoder.TryReadMetadata(data, out Sdcb.SimdCodecs.Abstractions.ImageMetadata? found)
            ? new ImageMetadata { IccProfile = OrNull(found.Icc), Exif = OrNull(found.Exif), Xmp = OrNull(found.Xmp) }
            : ImageMetadata.None;

    /// <summary>Decodes straight into the picture's own array.</summary>
    public static byte[] DecodeAs(
        this ImageDecoderRegistration decoder, ReadOnlySpan<byte> data, PixelLayout layout, CancellationToken cancellation)
    {
        byte[] samples = layout.Allocate();
        return decoder.TryDecodeInto(data, samples, layout.RowBytes, layout.ToPixelFormat(), null, cancellation)
            ? samples
            : throw decoder.Failure(data, cancellation);
    }

    /// <summary>The one picture of a still file, or the composed frames of an animation.</summary>
    public static EncodedFile OpenFrames(
        this ImageDecoderRegistration decoder,
        byte[] data,
        int frameCount,
        PixelLayout layout,
        ImageMetadata metadata,
        double mostPixels,
        CodedPicture? coded = null)
    {
        MetadataLimits.Check(metadata);
        return new EncodedFile([.. Enumerable.Range(0, Math.Max(frameCount, 1)).Select(Page)])
        {
            IsAnimated = frameCount > 1,
            IsMarkedAsResult = ResultMark.IsIn(metadata.Xmp),
        };

        EncodedPage Page(int index) =>
            new(layout.Width, layout.Height, cancellation => Decode(index, cancellation)) { MostPixels = mostPixels };

        RasterImage Decode(int index, CancellationToken cancellation) =>
            new(layout, frameCount > 1 ? DecodeFrame(index, cancellation) : decoder.DecodeAs(data, layout, cancellation), metadata)
            {
                Coded = coded,
            };

        byte[] DecodeFrame(int index, CancellationToken cancellation)
        {
            IImageFrameReader? frames = null;
            using (decoder.TryOpenFrames?.Invoke(data, out frames) == true ? frames : null)
            {
                byte[] samples = layout.Allocate();
                return frames?.TryDecodeFrameInto(index, samples, layout.RowBytes, layout.ToPixelFormat(), null, cancellation) == true
                    ? samples
                    : throw new InvalidDataException($"frame {index + 1} cannot be decoded");
            }
        }
    }

    private static byte[]? OrNull(ReadOnlyMemory<byte> block) => block.IsEmpty ? null : block.ToArray();

    /// <summary>The Try methods give no reason, so the throwing decoder is run for it.</summary>
    private static InvalidDataException Failure(
        this ImageDecoderRegistration decoder, ReadOnlySpan<byte> data, CancellationToken cancellation = default)
    {
        decoder.Decode?.Invoke(data, null, cancellation).Dispose();
        return new InvalidDataException("its header and its pixels disagree");
    }
}
