using Sdcb.SimdCodecs.Gif;

namespace ImageFilters.Codecs;

internal sealed class GifFormat : ImageFormat
{
    /// <summary>The most that LZW can shrink anything: 4096 values from a code of 12 bits.</summary>
    internal const double BestLzwRatio = 2731;

    private const byte Extension = 0x21, Picture = 0x2C;

    public override string Name => "GIF";

    public override IReadOnlyList<string> Extensions { get; } = [".gif"];

    public override FormatAbilities Abilities => FormatAbilities.None;

    public override bool Recognises(ReadOnlySpan<byte> header) => header.StartsWith("GIF87a"u8) || header.StartsWith("GIF89a"u8);

    public override double PeekPixels(ReadOnlySpan<byte> header, Stream file) => (double)ReadUInt16LittleEndian(header[6..]) * ReadUInt16LittleEndian(header[8..]);

    public override EncodedFile Open(byte[] data)
    {
        CheckBlocks(data);
        GifInfo info = GifDecoder.ReadInfo(data);
        var layout = new PixelLayout(info.Width, info.Height, info.HasAlpha ? 4 : 3, 8);
        ImageMetadata metadata = GifImageDecoder.Registration.ReadMetadata(data) with { Encoding = new SourceEncoding(Name) };
        return GifImageDecoder.Registration.OpenFrames(data, info.FrameCount, layout, metadata, BestLzwRatio * data.Length);
    }

    public override ReadOnlyMemory<byte> Encode(IReadOnlyList<RasterImage> pages, WriteRequest request) =>
        throw new NotSupportedException("GIF would reduce the picture to 256 colours.");

    /// <summary>The decoder shows what there is of a cut file, as a browser does. Here that is an error.</summary>
    private static void CheckBlocks(byte[] data)
    {
        int at = 13 + PaletteBytes(At(10));
        while (at < data.Length && data[at] is Extension or Picture)
        {
            at += data[at] == Extension ? 2 : 11 + PaletteBytes(At(at + 9));
            for (int length = -1; length != 0; at += length + 1)
            {
                length = At(at);
            }
        }

        if (at > data.Length)
        {
            throw new EndOfStreamException("it ends within its palette");
        }

        int At(int index) => index < data.Length ? data[index] : throw new EndOfStreamException("it ends within a block");

        static int PaletteBytes(int flags) => (flags & 0x80) == 0 ? 0 : 6 << (flags & 7);
    }
}
