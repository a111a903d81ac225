using System.Runtime.InteropServices;
using Sdcb.SimdCodecs.Png;

namespace ImageFilters.Codecs;

internal sealed class PngFormat : ImageFormat
{
    private const int HeaderChunkEnd = 33;
    private const int PaletteColourType = 3;

    /// <summary>The most that deflate can shrink anything.</summary>
    internal const double BestDeflateRatio = 1032;

    public override string Name => "PNG";

    public override IReadOnlyList<string> Extensions { get; } = [".png", ".apng"];

    public override FormatAbilities Abilities =>
        FormatAbilities.Write | FormatAbilities.Grey | FormatAbilities.Alpha | FormatAbilities.SixteenBits | FormatAbilities.ExifAndXmp | FormatAbilities.Iptc;

    public override bool Recognises(ReadOnlySpan<byte> header) => header is [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10, ..];

    public override double PeekPixels(ReadOnlySpan<byte> header, Stream file) => (double)ReadUInt32BigEndian(header[16..]) * ReadUInt32BigEndian(header[20..]);

    public override EncodedFile Open(byte[] data)
    {
        List<PngChunk> chunks = PngChunk.ReadAll(data);
        if (chunks is not [{ Type: "IHDR", Data.Length: 13 }, ..])
        {
            throw data.Length < HeaderChunkEnd ? new EndOfStreamException("it ends within its header") : new InvalidDataException("it does not start with an IHDR chunk");
        }

        // Damage to a chunk that holds no pixels costs that chunk alone.
        List<string> warnings = [];
        bool isWhole = chunks[^1].Type == "IEND";
        if (chunks.RemoveAll(chunk => chunk is { IsAncillary: true, Type: not ("tRNS" or "acTL" or "fcTL" or "fdAT"), IsIntact: false }) > 0)
        {
            warnings.Add("A metadata chunk with a wrong checksum is dropped.");
        }

        byte[] png = isWhole && warnings.Count == 0 ? data : Join(data, chunks);
        ImageMetadata metadata = PngMetadata.Read(chunks.Where(chunk => chunk.IsAncillary), warnings) with
        {
            Dpi = PngImageDecoder.TryReadInfo(png, out Sdcb.SimdCodecs.Abstractions.ImageInfo info) ? info.ToDpi() : null,
            Encoding = new SourceEncoding(Name),
        };

        ReadOnlySpan<byte> header = chunks[0].Data;
        (int depth, int colourType) = (header[8], header[9]);
        int colours = (colourType & 2) == 0 ? 1 : 3;
        int frames = Math.Min(info.FrameCount, chunks.Count);
        bool hasAlpha = (colourType & 4) != 0 || frames > 1 || chunks.Exists(chunk => chunk.Type == "tRNS");
        var layout = new PixelLayout(ReadInt32BigEndian(header), ReadInt32BigEndian(header[4..]), colours + (hasAlpha ? 1 : 0), depth == 16 ? 16 : 8);
        double mostPixels = BestDeflateRatio * data.Length * 8 / (depth * (colourType == PaletteColourType ? 1 : colours));
        EncodedFile file = PngImageDecoder.Registration.OpenFrames(png, frames, layout, metadata, mostPixels) with { Warnings = warnings };
        return isWhole ? file : file with { Pages = [.. file.Pages.Select(BlameTruncation)] };
    }

    public override ReadOnlyMemory<byte> Encode(IReadOnlyList<RasterImage> pages, WriteRequest request)
    {
        RasterImage image = pages[0];
        (int width, int height) = (image.Width, image.Height);
        ReadOnlySpan<ushort> words = MemoryMarshal.Cast<byte, ushort>(image.Samples);

        // A fixed count of fragments, deflated in parallel, gives the same bytes on every machine.
        var options = new PngWriteOptions { ParallelFragments = 8 };
        byte[] bare = (image.Channels, image.BitDepth) switch
        {
            (1, 8) => PngWriter.EncodeGray8(image.Samples, width, height, options),
            (2, 8) => PngWriter.EncodeGrayAlpha8(image.Samples, width, height, options),
            (3, 8) => PngWriter.EncodeRgb8(image.Samples, width, height, options),
            (4, 8) => PngWriter.Encode(image.Samples, width, height, options),
            (1, _) => PngWriter.EncodeGray16(words, width, height, options),
            (2, _) => PngWriter.EncodeGrayAlpha16(words, width, height, options),
            (3, _) => PngWriter.EncodeRgb16(words, width, height, options),
            _ => PngWriter.EncodeRgba16(words, width, height, options),
        };

        using var metadata = new MemoryStream();
        PngMetadata.Write(metadata, image.Metadata);
        return metadata.Length == 0 ? bare : [.. bare.AsSpan(0, HeaderChunkEnd), .. metadata.ToArray(), .. bare.AsSpan(HeaderChunkEnd)];
    }

    private static byte[] Join(byte[] original, List<PngChunk> chunks)
    {
        using var png = new MemoryStream(original.Length);
        png.Write(original, 0, PngChunk.SignatureBytes);
        chunks.ForEach(chunk => png.Write(chunk.Bytes.Span));
        png.Write(chunks[^1].Type == "IEND" ? [] : PngChunk.Build("IEND", []));
        return png.ToArray();
    }

    /// <summary>A file that lacks only its closing chunk is read; one that lacks pixels too is truncated.</summary>
    private static EncodedPage BlameTruncation(EncodedPage page) => page with
    {
        Decode = cancellation =>
        {
            try
            {
                return page.Decode(cancellation);
            }
            catch (InvalidDataException error)
            {
                throw new EndOfStreamException("it ends before its picture does", error);
            }
        },
    };
}
