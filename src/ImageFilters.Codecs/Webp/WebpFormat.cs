using Sdcb.SimdCodecs.Webp;

namespace ImageFilters.Codecs;

internal sealed class WebpFormat : ImageFormat
{
    /// <summary>Lossy coding spends more than half a bit on every 16x16 block. Lossless coding has no such floor.</summary>
    private const double MostLossyPixelsAByte = 4096;

    /// <summary>An animation's canvas costs no bytes, so a small file is believed up to a 4K screen.</summary>
    private const double MostEmptyCanvas = 3840 * 2160;

    private const int HasProfile = 0x20, HasAlpha = 0x10, HasExif = 0x08, HasXmp = 0x04;

    public override string Name => "WebP";

    public override IReadOnlyList<string> Extensions { get; } = [".webp"];

    public override FormatAbilities Abilities =>
        FormatAbilities.Write | FormatAbilities.Alpha | FormatAbilities.ExifAndXmp | FormatAbilities.Quality | FormatAbilities.LosslessToo;

    public override int MaxSide => WebpEncoder.MaximumLossyDimension;

    /// <summary>The decoder's limit.</summary>
    public override long MaxPixels => 1 << 26;

    public override bool Recognises(ReadOnlySpan<byte> header) =>
        header.Length >= 12 && header.StartsWith("RIFF"u8) && header[8..].StartsWith("WEBP"u8);

    public override FileHeader ReadHeader(FileBytes file)
    {
        List<RiffChunk> chunks = RiffChunk.ReadAll(file);
        (int width, int height, bool hasAlpha) = ReadCanvas(chunks);
        return new FileHeader(
            width, height, Math.Max(1, chunks.Count(chunk => chunk.Type == "ANMF")), () => ReadMetadata(chunks, hasAlpha));
    }

    public override EncodedFile Open(byte[] data)
    {
        // The last chunk's padding byte is often left off.
        if (ReadUInt32LittleEndian(data.AsSpan(4)) > data.Length - 7)
        {
            throw new EndOfStreamException("it is shorter than its header says");
        }

        List<RiffChunk> chunks = RiffChunk.ReadAll(new FileBytes(data));
        (int width, int height, _) = ReadCanvas(chunks);
        if ((long)width * height > MaxPixels)
        {
            var tooLarge = new NotSupportedException($"{width}x{height} is over the {MaxPixels / 1_000_000} megapixels that can be read");
            return new EncodedFile([new EncodedPage(width, height, _ => throw tooLarge)]);
        }

        WebpInfo info = WebpDecoder.ReadInfo(data);
        ImageMetadata metadata = ReadMetadata(chunks, info.HasAlpha);
        var layout = new PixelLayout(info.Width, info.Height, info.HasAlpha ? 4 : 3, 8);
        bool isStill = !chunks.Exists(chunk => chunk.Type == "ANMF");
        double mostPixels = isStill && metadata.Encoding is { IsLossy: false }
            ? double.PositiveInfinity
            : Math.Max(MostLossyPixelsAByte * data.Length, isStill ? 0 : MostEmptyCanvas);
        WebpPicture? coded = isStill
            ? new WebpPicture([.. chunks.Where(chunk => chunk.IsPixels).DistinctBy(chunk => chunk.Type == "ALPH")])
            : null;
        return WebpImageDecoder.Registration.OpenFrames(data, info.FrameCount, layout, metadata, mostPixels, coded);
    }

    public override bool CanKeepData(RasterImage image) => image is { Coded: WebpPicture, Geometry.IsTurned: false };

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request)
    {
        WebpPicture picture = quality is null && CanKeepData(image) && image.Coded is WebpPicture stored
            ? stored
            : Compress(image, quality);
        ImageMetadata metadata = image.Metadata;
        byte[]? exif = ExifBlock.WithDpi(metadata.Exif, metadata.Dpi);
        int flags = (metadata.IccProfile is null ? 0 : HasProfile) | (exif is null ? 0 : HasExif) | (metadata.Xmp is null ? 0 : HasXmp);
        IEnumerable<byte[]> pixels = picture.Chunks.Select(chunk => chunk.ToBytes());
        if (flags == 0 && metadata.NativeBlocks.Count == 0 && picture.Chunks.Count == 1)
        {
            return RiffChunk.Join(pixels);
        }

        byte[] canvas = new byte[11];
        canvas[0] = (byte)(flags | (picture.Chunks[0].Type == "ALPH" || ReadCanvas(picture.Chunks).HasAlpha ? HasAlpha : 0));
        WriteInt32LittleEndian(canvas.AsSpan(4), image.Width - 1);
        WriteInt32LittleEndian(canvas.AsSpan(7), image.Height - 1);
        return RiffChunk.Join(
        [
            RiffChunk.Build("VP8X", canvas.AsSpan(0, 10)), RiffChunk.Build("ICCP", metadata.IccProfile), .. pixels,
            RiffChunk.Build("EXIF", exif), RiffChunk.Build("XMP ", metadata.Xmp), .. metadata.NativeBlocks.Select(block => block.Bytes),
        ]);
    }

    private WebpPicture Compress(RasterImage image, int? quality)
    {
        quality ??= DefaultQuality(image);
        byte[] file = quality is { } lossy
            ? WebpEncoder.EncodeLossy(
                image.Samples, image.Width, image.Height, image.Layout.ToPixelFormat(), options: new() { Quality = lossy })
            : WebpEncoder.EncodeLossless(
                image.Samples, image.Width, image.Height, image.Layout.ToPixelFormat(), options: new() { Exact = true });
        return new WebpPicture(RiffChunk.ReadAll(new FileBytes(file)).FindAll(chunk => chunk.IsPixels));
    }

    /// <summary>From the extended header, or else from the start of the one picture's data.</summary>
    private static (int Width, int Height, bool HasAlpha) ReadCanvas(List<RiffChunk> chunks)
    {
        RiffChunk first = chunks.Count > 0 ? chunks[0] : throw new EndOfStreamException("it ends within its header");
        ReadOnlySpan<byte> start = first.File.Slice(first.At, first.Type == "VP8L" ? 5 : 10).Span;
        uint bits = ReadUInt32LittleEndian(start[1..]);
        return first.Type switch
        {
            "VP8X" => (
                1 + (ReadInt32LittleEndian(start[4..]) & 0xFFFFFF),
                1 + (ReadInt32LittleEndian(start[6..]) >>> 8),
                (start[0] & HasAlpha) != 0),
            "VP8L" => (1 + (int)(bits & 0x3FFF), 1 + (int)((bits >> 14) & 0x3FFF), ((bits >> 28) & 1) != 0),
            "VP8 " => (ReadUInt16LittleEndian(start[6..]) & 0x3FFF, ReadUInt16LittleEndian(start[8..]) & 0x3FFF, false),
            _ => throw new InvalidDataException("it does not start with a picture"),
        };
    }

    private ImageMetadata ReadMetadata(List<RiffChunk> all, bool hasAlpha)
    {
        List<RiffChunk> chunks = all.FindAll(chunk => chunk.Length > 0 && chunk.File.Holds(chunk.At, chunk.Length));
        byte[]? Find(string type) => chunks.Find(chunk => chunk.Type == type)?.Data.ToArray();
        bool isLossy = all.Exists(chunk => chunk.Type == "VP8 ");
        IEnumerable<RiffChunk> unknown = chunks
            .Where(chunk => !chunk.IsPixels && chunk.Type is not ("VP8X" or "ICCP" or "EXIF" or "XMP " or "ANIM" or "ANMF" or "C2PA"));
        return new ImageMetadata
        {
            IccProfile = Find("ICCP"),
            Exif = ExifBlock.WithoutPrefix(Find("EXIF")),
            Xmp = Find("XMP "),
            HasDpiInExif = true,
            NativeBlocks = [.. unknown.Select(chunk => new NativeBlock("a program's own WebP chunk", chunk.ToBytes()))],
            Losses = Find("C2PA") is null ? [] : [Losses.ContentCredentials],
            Encoding = new SourceEncoding(Name, isLossy, HasQuarterChroma: isLossy) { HasAlpha = hasAlpha },
        };
    }

    private sealed class WebpPicture(List<RiffChunk> chunks) : CodedPicture
    {
        public List<RiffChunk> Chunks => chunks;
    }
}
