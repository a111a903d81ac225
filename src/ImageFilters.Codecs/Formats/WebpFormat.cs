using Sdcb.SimdCodecs.Webp;
using WebpCoding = Sdcb.SimdCodecs.Webp.WebpFormat;

namespace ImageFilters.Codecs;

internal sealed class WebpFormat : ImageFormat
{
    /// <summary>Lossy coding spends more than half a bit on every 16x16 block. Lossless coding has no such floor.</summary>
    private const double MostLossyPixelsAByte = 4096;

    /// <summary>An animation's canvas costs no bytes, so a small file is believed up to a 4K screen.</summary>
    private const double MostEmptyCanvas = 3840 * 2160;

    public override string Name => "WebP";

    public override IReadOnlyList<string> Extensions { get; } = [".webp"];

    public override FormatAbilities Abilities => FormatAbilities.Write | FormatAbilities.Alpha | FormatAbilities.ExifAndXmp;

    public override int MaxSide => WebpEncoder.MaximumLossyDimension;

    public override bool Recognises(ReadOnlySpan<byte> header) => header.Length >= 12 && header.StartsWith("RIFF"u8) && header[8..].StartsWith("WEBP"u8);

    public override double PeekPixels(ReadOnlySpan<byte> header, Stream file) => WebpImageDecoder.Registration.PeekPixels(header);

    public override EncodedFile Open(byte[] data)
    {
        // The last chunk's padding byte is often left off.
        if (ReadUInt32LittleEndian(data.AsSpan(4)) > data.Length - 7)
        {
            throw new EndOfStreamException("it is shorter than its header says");
        }

        WebpInfo info = WebpDecoder.ReadInfo(data);
        bool lossy = info.Format == WebpCoding.Lossy;
        ImageMetadata metadata = WebpImageDecoder.Registration.ReadMetadata(data);
        byte[]? exif = ExifBlock.WithoutPrefix(metadata.Exif);
        metadata = metadata with { Exif = exif, Dpi = ExifBlock.ReadDpi(exif), Encoding = new SourceEncoding(Name, lossy, HasQuarterChroma: lossy) };
        var layout = new PixelLayout(info.Width, info.Height, info.HasAlpha ? 4 : 3, 8);
        double mostPixels = info.Format == WebpCoding.Lossless ? double.PositiveInfinity : Math.Max(MostLossyPixelsAByte * data.Length, lossy ? 0 : MostEmptyCanvas);
        return WebpImageDecoder.Registration.OpenFrames(data, info.FrameCount, layout, metadata, mostPixels);
    }

    public override ReadOnlyMemory<byte> Encode(IReadOnlyList<RasterImage> pages, WriteRequest request)
    {
        RasterImage image = pages[0];
        ImageMetadata metadata = image.Metadata;
        byte[]? exif = metadata.Dpi is { } dpi ? ExifBlock.WithDpi(metadata.Exif, dpi) : metadata.Exif;
        int? quality = request.Quality ?? (metadata.Encoding is { IsLossy: true } source ? Math.Max(WriteRequest.DefaultQuality, source.JpegQuality ?? 0) : null);
        return quality is { } lossy
            ? WebpEncoder.EncodeLossy(image.Samples, image.Width, image.Height, image.Layout.ToPixelFormat(), options: new() { Quality = lossy, IccProfile = metadata.IccProfile, Exif = exif, Xmp = metadata.Xmp })
            : WebpEncoder.EncodeLossless(image.Samples, image.Width, image.Height, image.Layout.ToPixelFormat(), options: new() { Exact = true, IccProfile = metadata.IccProfile, Exif = exif, Xmp = metadata.Xmp });
    }
}
