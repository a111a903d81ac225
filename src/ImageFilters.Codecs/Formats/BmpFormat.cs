using Sdcb.SimdCodecs.Bmp;

namespace ImageFilters.Codecs;

internal sealed class BmpFormat : ImageFormat
{
    /// <summary>BMP has no place for XMP, so the in-place mark goes into the file header's four bytes for an application's own use.</summary>
    private const int MarkAt = 6;

    private const int PixelOffsetAt = 10;

    /// <summary>Run lengths give 255 pixels for two bytes, and an early end of line a whole row.</summary>
    private const double MostPackedPixelsAByte = 4096;

    public override string Name => "BMP";

    public override IReadOnlyList<string> Extensions { get; } = [".bmp", ".dib"];

    public override FormatAbilities Abilities => FormatAbilities.Write | FormatAbilities.Grey;

    private static ReadOnlySpan<byte> Mark => "IFIP"u8;

    public override bool Recognises(ReadOnlySpan<byte> header) => header.Length >= 18 && header.StartsWith("BM"u8) && ReadInt32LittleEndian(header[14..]) is >= 12 and <= 124;

    public override double PeekPixels(ReadOnlySpan<byte> header, Stream file) => BmpImageDecoder.Registration.PeekPixels(header);

    public override EncodedFile Open(byte[] data)
    {
        BmpInfo info = BmpDecoder.ReadInfo(data);
        var layout = new PixelLayout(info.Width, info.Height, info.HasAlpha ? 4 : 3, 8);
        ImageMetadata metadata = BmpImageDecoder.Registration.ReadMetadata(data) with { Dpi = BmpImageDecoder.Registration.ReadInfo(data).ToDpi(), Encoding = new SourceEncoding(Name) };
        bool isPlain = info.Compression is BmpCompression.Rgb or BmpCompression.Bitfields or BmpCompression.AlphaBitfields;
        long pixelBytes = data.Length - (long)ReadUInt32LittleEndian(data.AsSpan(PixelOffsetAt));
        double rowBytes = Math.Ceiling((double)info.Width * info.BitsPerPixel / 32) * 4;

        // The last row may lack its padding; packed data has a length of its own in the header.
        bool isWhole = isPlain ? pixelBytes >= rowBytes * (info.Height - 1) + (double)info.Width * info.BitsPerPixel / 8 : pixelBytes >= ReadUInt32LittleEndian(data.AsSpan(34));
        var page = new EncodedPage(info.Width, info.Height, metadata, Decode) { MostPixels = isWhole ? MostPackedPixelsAByte * data.Length : 0 };
        return new EncodedFile([page]) { IsMarkedInPlace = data.AsSpan(MarkAt).StartsWith(Mark) };

        RasterImage Decode(CancellationToken cancellation)
        {
            // BMP stores grey as a palette.
            RasterImage image = BmpImageDecoder.Registration.DecodeAs(data, layout, cancellation);
            bool isGrey = info.BitsPerPixel <= 8 && !info.HasAlpha && metadata.IccProfile is null && image.IsNeutral();
            return isGrey ? SampleConverter.Convert(image, layout with { Channels = 1 }, [], cancellation) : image;
        }
    }

    public override ReadOnlyMemory<byte> Encode(IReadOnlyList<RasterImage> pages, WriteRequest request)
    {
        RasterImage image = pages[0];
        (double x, double y) = image.Metadata.Dpi ?? default;
        byte[] bmp = BmpEncoder.Encode(image.Samples, image.Width, image.Height, image.Channels, new BmpEncodeOptions
        {
            Format = image.Channels == 1 ? BmpEncodeFormat.Indexed8 : BmpEncodeFormat.Rgb24,
            IccProfile = image.Metadata.IccProfile,
            PixelsPerMeterX = PngMetadata.PerMetre(x),
            PixelsPerMeterY = PngMetadata.PerMetre(y),
        });
        (request.MarkInPlace ? Mark : []).CopyTo(bmp.AsSpan(MarkAt));
        return bmp;
    }
}
