using Sdcb.SimdCodecs.Gif;

namespace ImageFilters.Codecs;

internal sealed class GifFormat : ImageFormat
{
    /// <summary>The most that LZW can shrink anything: 4096 values from a code of 12 bits.</summary>
    internal const double BestLzwRatio = 2731;

    private const byte Extension = 0x21, Picture = 0x2C, PlainText = 0x01, Comment = 0xFE, Application = 0xFF;

    /// <summary>Loop counts, the two blocks that are read, and ImageMagick's note of the usual gamma.</summary>
    private static readonly string[] KnownApplications = ["NETSCAPE", "ANIMEXTS", "XMP Data", "ICCRGBG1", "ImageMag"];

    public override string Name => "GIF";

    public override IReadOnlyList<string> Extensions { get; } = [".gif"];

    public override FormatAbilities Abilities => FormatAbilities.None;

    public override ImageFormat WrittenAs => Png;

    public override bool Recognises(ReadOnlySpan<byte> header) => header.StartsWith("GIF87a"u8) || header.StartsWith("GIF89a"u8);

    public override double PeekPixels(FileBytes file) =>
        (double)ReadUInt16LittleEndian(file.Slice(6, 2).Span) * ReadUInt16LittleEndian(file.Slice(8, 2).Span);

    /// <summary>Only a walk through the whole file counts its frames.</summary>
    public override FileHeader ReadHeader(FileBytes file)
    {
        byte[] data = file.All().ToArray();
        List<NativeBlock> extensions = ReadExtensions(data);
        GifInfo info = GifDecoder.ReadInfo(data);
        return new FileHeader(info.Width, info.Height, Math.Max(1, info.FrameCount), () => ReadMetadata(data, info, extensions));
    }

    public override EncodedFile Open(byte[] data)
    {
        List<NativeBlock> extensions = ReadExtensions(data);
        GifInfo info = GifDecoder.ReadInfo(data);
        var layout = new PixelLayout(info.Width, info.Height, info.HasAlpha ? 4 : 3, 8);
        return GifImageDecoder.Registration.OpenFrames(
            data, info.FrameCount, layout, ReadMetadata(data, info, extensions), BestLzwRatio * data.Length);
    }

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request) =>
        throw new NotSupportedException("GIF would reduce the picture to 256 colours.");

    private ImageMetadata ReadMetadata(byte[] data, GifInfo info, List<NativeBlock> extensions) =>
        GifImageDecoder.Registration.ReadMetadata(data) with
        {
            NativeBlocks = extensions,
            Encoding = new SourceEncoding(Name) { HasAlpha = info.HasAlpha },
        };

    /// <summary>
    /// The blocks that are not read. The decoder shows what there is of a cut file, as a browser does; here that is an error.
    /// </summary>
    private static List<NativeBlock> ReadExtensions(byte[] data)
    {
        List<NativeBlock> blocks = [];
        int at = 13 + PaletteBytes(At(10));
        while (at < data.Length && data[at] is Extension or Picture)
        {
            int start = at;
            at += data[at] == Extension ? 2 : 11 + PaletteBytes(At(at + 9));
            for (int length = -1; length != 0; at += length + 1)
            {
                length = At(at);
            }

            if (data[start] == Extension && Describe(data.AsSpan(start..at)) is { } name)
            {
                blocks.Add(new NativeBlock(name, data[start..at]));
            }
        }

        return at <= data.Length ? blocks : throw new EndOfStreamException("it ends within its palette");

        int At(int index) => index < data.Length ? data[index] : throw new EndOfStreamException("it ends within a block");

        static int PaletteBytes(int flags) => (flags & 0x80) == 0 ? 0 : 6 << (flags & 7);
    }

    private static string? Describe(ReadOnlySpan<byte> block) => block[1] switch
    {
        Comment or PlainText => "the GIF's text",
        Application when block.Length > 11 && !KnownApplications.Contains(System.Text.Encoding.Latin1.GetString(block[3..11])) =>
            "a program's GIF extension",
        _ => null,
    };
}
