using System.Runtime.InteropServices;
using Sdcb.SimdCodecs.Png;

namespace ImageFilters.Codecs;

internal sealed class PngFormat : ImageFormat
{
    private const int HeaderChunkEnd = 33;
    private const int PaletteColourType = 3;

    /// <summary>The most that deflate can shrink anything.</summary>
    internal const double BestDeflateRatio = 1032;

    private static readonly Loss BeyondPalette =
        new("the colours of some pixels, which its palette lacks and which are black now", IsContent: true);

    public override string Name => "PNG";

    public override IReadOnlyList<string> Extensions { get; } = [".png", ".apng"];

    public override FormatAbilities Abilities =>
        FormatAbilities.Write | FormatAbilities.Grey | FormatAbilities.Alpha
            | FormatAbilities.SixteenBits | FormatAbilities.ExifAndXmp | FormatAbilities.Iptc;

    public override bool Recognises(ReadOnlySpan<byte> header) => header is [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10, ..];

    public override double PeekPixels(FileBytes file) =>
        (double)ReadUInt32BigEndian(file.Slice(16, 4).Span) * ReadUInt32BigEndian(file.Slice(20, 4).Span);

    public override FileHeader ReadHeader(FileBytes file)
    {
        List<PngChunk> chunks = ReadChunks(file, withPixels: false);
        (int width, int height) = (ReadInt32BigEndian(chunks[0].Data), ReadInt32BigEndian(chunks[0].Data[4..]));
        return new FileHeader(width, height, CountFrames(chunks), () => ReadMetadata(chunks));
    }

    public override EncodedFile Open(byte[] data)
    {
        List<PngChunk> chunks = ReadChunks(new FileBytes(data), withPixels: true);
        ImageMetadata metadata = ReadMetadata(chunks);
        bool isWhole = chunks[^1].Type == "IEND";
        ReadOnlySpan<byte> trailer = isWhole ? data.AsSpan(PngChunk.SignatureBytes + chunks.Sum(chunk => chunk.Bytes.Length)) : [];
        if (trailer.Trim("\0\r\n "u8).Length > 16)
        {
            var block = new NativeBlock("the data that follows the picture", trailer.ToArray())
            {
                IsTrailer = true,
                IsTiedToGeometry = true,
            };
            metadata = metadata with { NativeBlocks = [.. metadata.NativeBlocks, block] };
        }

        ReadOnlySpan<byte> header = chunks[0].Data;
        (int depth, int colourType, int frames) = (header[8], header[9], CountFrames(chunks));
        int colours = (colourType & 2) == 0 ? 1 : 3;
        bool hasAlpha = frames > 1 || metadata.Encoding?.HasAlpha == true;
        var layout = new PixelLayout(
            ReadInt32BigEndian(header), ReadInt32BigEndian(header[4..]), colours + (hasAlpha ? 1 : 0), depth == 16 ? 16 : 8);
        double mostPixels = BestDeflateRatio * data.Length * 8 / (depth * (colourType == PaletteColourType ? 1 : colours));

        // The decoder refuses some valid metadata, so it sees none.
        byte[] png = chunks.RemoveAll(chunk => !chunk.IsForDecoder) == 0 && isWhole && trailer.IsEmpty ? data : Join(data, chunks);
        EncodedFile file = PngImageDecoder.Registration.OpenFrames(png, frames, layout, metadata, mostPixels);
        if (colourType == PaletteColourType && chunks.Find(chunk => chunk.Type == "PLTE") is { } palette
            && palette.Data.Length < 3 << depth)
        {
            var filled = new Lazy<EncodedFile>(() => PngImageDecoder.Registration.OpenFrames(
                Join(data, [.. chunks.Select(chunk => ReferenceEquals(chunk, palette) ? FilledWithBlack(palette, depth) : chunk)]),
                frames,
                layout,
                metadata with { Losses = [.. metadata.Losses, BeyondPalette] },
                mostPixels));
            file = file with { Pages = [.. file.Pages.Select((page, index) => OrElse(page, () => filled.Value.Pages[index]))] };
        }

        return isWhole ? file : file with { Pages = [.. file.Pages.Select(BlameTruncation)] };
    }

    public override IEnumerable<NativeBlock> WithoutLocation(IReadOnlyList<NativeBlock> blocks) =>
        blocks.Where(PngMetadata.IsFreeOfLocation);

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request)
    {
        (int width, int height) = (image.Width, image.Height);
        ReadOnlySpan<ushort> words = MemoryMarshal.Cast<byte, ushort>(image.Samples);

        // A fixed count of fragments, deflated in parallel, gives the same bytes on every machine.
        var options = new PngWriteOptions { ParallelFragments = 8, LosslessReduction = Bilevel.Suits(image) };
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
        byte[] trailer = image.Metadata.NativeBlocks.FirstOrDefault(block => block.IsTrailer)?.Bytes ?? [];
        return new FilePieces(bare.AsMemory(..HeaderChunkEnd), metadata.ToArray(), bare.AsMemory(HeaderChunkEnd..), trailer);
    }

    private static List<PngChunk> ReadChunks(FileBytes file, bool withPixels) => PngChunk.ReadAll(file, withPixels) switch
    {
        [{ Type: "IHDR", Data.Length: 13 }, ..] and var chunks => chunks,
        [{ Type: "CgBI" }, ..] => throw new NotSupportedException("Apple's CgBI variant, from inside an app"),
        _ when file.Length < HeaderChunkEnd => throw new EndOfStreamException("it ends within its header"),
        _ => throw new InvalidDataException("it does not start with an IHDR chunk"),
    };

    private static int CountFrames(List<PngChunk> chunks) => chunks.Find(chunk => chunk.Type == "acTL") is { Data.Length: 8 } control
        ? (int)Math.Clamp(ReadUInt32BigEndian(control.Data), 1, chunks.Count)
        : 1;

    private ImageMetadata ReadMetadata(List<PngChunk> chunks)
    {
        (int depth, int colourType) = (chunks[0].Data[8], chunks[0].Data[9]);
        bool isGrey = (colourType & 2) == 0, hasAlpha = (colourType & 4) != 0 || chunks.Exists(chunk => chunk.Type == "tRNS");
        return PngMetadata.Read(chunks, isGrey) with
        {
            Encoding = new SourceEncoding(Name) { BitDepth = depth, Colours = isGrey ? 1 : 3, HasAlpha = hasAlpha },
        };
    }

    private static byte[] Join(byte[] original, List<PngChunk> chunks)
    {
        using var png = new MemoryStream(original.Length);
        png.Write(original, 0, PngChunk.SignatureBytes);
        chunks.ForEach(chunk => png.Write(chunk.Bytes.Span));
        png.Write(chunks[^1].Type == "IEND" ? [] : PngChunk.Build("IEND", []));
        return png.ToArray();
    }

    /// <summary>Browsers show a pixel whose index is beyond the palette as black.</summary>
    private static PngChunk FilledWithBlack(PngChunk palette, int depth) =>
        new(palette.Type, PngChunk.Build(palette.Type, [.. palette.Data, .. new byte[(3 << Math.Min(depth, 8)) - palette.Data.Length]]));

    private static EncodedPage OrElse(EncodedPage page, Func<EncodedPage> mended) => page with
    {
        Decode = cancellation =>
        {
            try
            {
                return page.Decode(cancellation);
            }
            catch (InvalidDataException)
            {
                return mended().Decode(cancellation);
            }
        },
    };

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
