using Sdcb.SimdCodecs.Bmp;

namespace ImageFilters.Codecs;

internal sealed class BmpFormat : ImageFormat
{
    /// <summary>BMP cannot hold XMP, so the in-place mark goes into the file header's four bytes for an application's own use.</summary>
    private const int MarkAt = 6;

    private const int PixelOffsetAt = 10, HeaderSizeAt = 14, BitsAt = 28, DensityAt = 38, ProfileSizeAt = 130, LongestHeader = 138;

    /// <summary>Run lengths give 255 pixels for two bytes, and an early end of line a whole row.</summary>
    private const double MostPackedPixelsAByte = 4096;

    public override string Name => "BMP";

    public override IReadOnlyList<string> Extensions { get; } = [".bmp", ".dib"];

    public override FormatAbilities Abilities => FormatAbilities.Write | FormatAbilities.Grey;

    private static ReadOnlySpan<byte> Mark => "IFIP"u8;

    public override bool Recognises(ReadOnlySpan<byte> header) =>
        header.Length >= 18 && header.StartsWith("BM"u8) && ReadInt32LittleEndian(header[14..]) is >= 12 and <= 124;

    public override double PeekPixels(FileBytes file) => SizeOf(file) is var (width, height) ? (double)width * height : 0;

    /// <summary>
    /// The library tells of a profile or of alpha only if it is given the whole file, so it is asked only where there may be one.
    /// </summary>
    public override FileHeader ReadHeader(FileBytes file)
    {
        byte[] header = [.. file.Start(LongestHeader).Span, .. new byte[LongestHeader]];
        int bits = header[header[HeaderSizeAt] == 12 ? BitsAt - 4 : BitsAt];
        bool needsAll = bits is 16 or 32 || (header[HeaderSizeAt] == 124 && ReadInt32LittleEndian(header.AsSpan(ProfileSizeAt)) != 0);
        (int width, int height) = SizeOf(file);
        return new FileHeader(
            width, height, 1, () => needsAll ? ReadMetadata(file.All().Span) : Describe(ImageMetadata.None, header, bits, hasAlpha: false));
    }

    public override EncodedFile Open(byte[] data)
    {
        BmpInfo info = BmpDecoder.ReadInfo(data);
        var layout = new PixelLayout(info.Width, info.Height, info.HasAlpha ? 4 : 3, 8);
        ImageMetadata metadata = ReadMetadata(data);
        bool isPlain = info.Compression is BmpCompression.Rgb or BmpCompression.Bitfields or BmpCompression.AlphaBitfields;
        long pixelBytes = data.Length - (long)ReadUInt32LittleEndian(data.AsSpan(PixelOffsetAt));
        double rowBytes = Math.Ceiling((double)info.Width * info.BitsPerPixel / 32) * 4;

        // The last row may lack its padding; packed data has a length of its own in the header.
        double leastBytes = isPlain
            ? rowBytes * (info.Height - 1) + (double)info.Width * info.BitsPerPixel / 8
            : ReadUInt32LittleEndian(data.AsSpan(34));
        var page = new EncodedPage(info.Width, info.Height, Decode)
        {
            MostPixels = pixelBytes >= leastBytes ? MostPackedPixelsAByte * data.Length : 0,
        };
        return new EncodedFile([page]) { IsMarkedAsResult = data.AsSpan(MarkAt).StartsWith(Mark) };

        RasterImage Decode(CancellationToken cancellation)
        {
            // BMP stores grey as a palette.
            var image = new RasterImage(layout, BmpImageDecoder.Registration.DecodeAs(data, layout, cancellation), metadata);
            bool isGrey = info.BitsPerPixel <= 8 && !info.HasAlpha && metadata.IccProfile is null && image.IsNeutral();
            return isGrey ? SampleConverter.Convert(image, layout with { Channels = 1 }, [], cancellation) : image;
        }
    }

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request)
    {
        (double x, double y) = image.Metadata.Dpi ?? default;
        byte[] bmp = BmpEncoder.Encode(image.Samples, image.Width, image.Height, image.Channels, new BmpEncodeOptions
        {
            Format = image.Channels == 1 ? BmpEncodeFormat.Indexed8 : BmpEncodeFormat.Rgb24,
            IccProfile = image.Metadata.IccProfile,
            PixelsPerMeterX = Density.PerMetre(x),
            PixelsPerMeterY = Density.PerMetre(y),
        });
        (request.MarksResult ? Mark : []).CopyTo(bmp.AsSpan(MarkAt));
        return bmp;
    }

    /// <summary>OS/2's first header has sides of 16 bits. A negative height means that the rows run down.</summary>
    private static (int Width, int Height) SizeOf(FileBytes file)
    {
        ReadOnlySpan<byte> header = file.Slice(HeaderSizeAt, 12).Span;
        return header[0] == 12
            ? (ReadUInt16LittleEndian(header[4..]), ReadUInt16LittleEndian(header[6..]))
            : (ReadInt32LittleEndian(header[4..]), int.CreateSaturating(Math.Abs((long)ReadInt32LittleEndian(header[8..]))));
    }

    private ImageMetadata ReadMetadata(ReadOnlySpan<byte> data)
    {
        BmpInfo info = BmpDecoder.ReadInfo(data);
        return Describe(BmpImageDecoder.Registration.ReadMetadata(data), data, info.BitsPerPixel, info.HasAlpha);
    }

    private ImageMetadata Describe(ImageMetadata metadata, ReadOnlySpan<byte> header, int bitsAPixel, bool hasAlpha) => metadata with
    {
        Dpi = header[HeaderSizeAt] < 32
            ? null
            : Density.ToDpi(ReadInt32LittleEndian(header[DensityAt..]), ReadInt32LittleEndian(header[(DensityAt + 4)..])),
        Encoding = new SourceEncoding(Name) { BitDepth = bitsAPixel is > 0 and < 8 ? bitsAPixel : 8, HasAlpha = hasAlpha },
    };
}
