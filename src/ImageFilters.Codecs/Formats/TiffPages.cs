using Sdcb.SimdCodecs.Tiff;

namespace ImageFilters.Codecs;

/// <summary>Finds the pages of a TIFF among its directories, and refuses by name what cannot be read.</summary>
internal sealed class TiffPages(byte[] data, string formatName)
{
    private const int PreviewOrMask = 1 | 4;
    private const int MaxDirectories = 20_000;
    private const int MaxFaxWidth = 1 << 15;
    private const int MaxSamples = 64;
    private const int YCbCr = 6;

    /// <summary>Subsampled YCbCr stores as little as a third of its samples.</summary>
    private const int MostSubsampling = 3;

    private readonly TiffStructure tiff = new(data);
    private readonly List<string> warnings = [];

    public EncodedFile Open()
    {
        List<TiffDirectory> directories = ReadChain();
        List<TiffDirectory> pages = directories.FindAll(directory => (Number(directory, TiffField.SubfileType, 0) & PreviewOrMask) == 0);
        bool hidesMainPicture = pages.Count == 0 && directories[0][TiffField.SubDirectories] is not null;
        if (hidesMainPicture || data.AsSpan(8).StartsWith("CR\u0002"u8) || directories.Exists(IsSensorData))
        {
            throw ForeignContent.Unsupported(ForeignContent.CameraRaw);
        }

        EncodedPage[] encoded = [.. (pages.Count > 0 ? pages : directories).Select(Describe)];
        return new EncodedFile(encoded) { Warnings = warnings, IsMarkedInPlace = XmpPacket.IsMarkedInPlace(encoded[0].Metadata.Xmp) };
    }

    private List<TiffDirectory> ReadChain()
    {
        List<TiffDirectory> chain = [];
        var seen = new HashSet<long>();
        for (long at = tiff.Pointer(tiff.FirstPointerAt); (at != 0 || chain.Count == 0) && seen.Add(at); at = tiff.Pointer(chain[^1].NextPointerAt))
        {
            chain.Add(chain.Count < MaxDirectories
                ? tiff.Directory(at) ?? throw new EndOfStreamException($"the directory of page {chain.Count + 1} is missing")
                : throw new NotSupportedException($"more than {MaxDirectories} pages"));
        }

        return chain;
    }

    private bool IsSensorData(TiffDirectory directory) => directory[TiffField.DngVersion] is not null || Number(directory, TiffField.Photometric, 0) is 32803 or 34892;

    private EncodedPage Describe(TiffDirectory page)
    {
        long compression = Number(page, TiffField.Compression, 1);
        long bitsAPixel = Math.Max(1, Number(page, TiffField.BitsPerSample, 1) * Number(page, TiffField.SamplesPerPixel, 1));
        (int width, int height) = ((int)Number(page, TiffField.Width, 0), (int)Number(page, TiffField.Height, 0));
        double ratio = compression switch
        {
            1 => MostSubsampling,
            5 => GifFormat.BestLzwRatio,
            32773 => 128,
            2 or 3 or 4 => Math.Min(width, MaxFaxWidth), // A row costs at least one bit.
            _ => 2 * PngFormat.BestDeflateRatio,
        };
        double mostPixels = ratio * data.Length * 8 / bitsAPixel;
        ImageMetadata metadata = TiffMetadata.Read(WithFirst(page), tiff, page, warnings) with { Encoding = new SourceEncoding(formatName) };
        return new EncodedPage(width, height, metadata, Decode) { MostPixels = mostPixels, Orientation = (int)Number(page, TiffField.Orientation, 1) };

        RasterImage Decode(CancellationToken cancellation)
        {
            CheckFeatures(page, compression);
            ArraySegment<byte>[] segments = FindSegments(page, width, height, mostPixels);

            // Tiles and the last strip may reach past the picture, and each row ends on a whole byte.
            long tileWidth = Number(page, TiffField.TileWidth, width), rows = Number(page, TiffField.TileLength, Math.Min(Number(page, TiffField.RowsPerStrip, height), height));
            double leastBytes = (double)width * height * bitsAPixel / 8 / (Number(page, TiffField.Photometric, 0) == YCbCr ? MostSubsampling : 1);
            double mostBytes = Math.Ceiling((double)width / tileWidth) * Math.Ceiling((double)height / rows) * rows * (tileWidth * bitsAPixel / 8.0 + Number(page, TiffField.SamplesPerPixel, 1));
            byte[] file = WithFirst(page);
            if (compression is 8 or 32946)
            {
                TiffDecompressor.CheckDeflated(segments, leastBytes, mostBytes, cancellation);
            }
            else if (TiffDecompressor.Handles(compression))
            {
                file = TiffDecompressor.Decompress(file, page, mostBytes, cancellation);
            }

            return TiffImageDecoder.Registration.DecodeAs(file, ReadLayout(page, file, width, height), cancellation);
        }
    }

    private PixelLayout ReadLayout(TiffDirectory page, byte[] file, int width, int height)
    {
        PixelLayout layout = TiffImageDecoder.Registration.ReadInfo(file).ToLayout();
        long inks = Number(page, TiffField.Photometric, 0) switch { 5 => 4, 2 or 6 => 3, _ => 1 };
        if (Number(page, TiffField.SamplesPerPixel, 1) > inks + (layout.HasAlpha ? 1 : 0))
        {
            warnings.Add("Its extra channels, which are not marked as transparency, are dropped.");
        }

        return layout.Width == width && layout.Height == height ? layout : throw new InvalidDataException("a page gives two different sizes");
    }

    private void CheckFeatures(TiffDirectory page, long compression)
    {
        long bits = Number(page, TiffField.BitsPerSample, 1);
        string? feature = (compression, Number(page, TiffField.Photometric, 0), Number(page, TiffField.SampleFormat, 1)) switch
        {
            (_, 32844 or 32845, _) => "LogLuv high dynamic range",
            (_, 8 or 9 or 10, _) => "L*a*b* colour",
            (_, _, 3) => $"{bits}-bit floating-point samples",
            (_, _, 2) => "signed samples",
            (6, _, _) => "old-style JPEG compression",
            (34712, _, _) => "JPEG 2000 compression",
            (34925, _, _) => "LZMA compression",
            (50000, _, _) => "Zstandard compression",
            (50001, _, _) => "WebP compression",
            (not (1 or 2 or 3 or 4 or 5 or 7 or 8 or 32773 or 32946), _, _) => $"compression scheme {compression}",
            _ => bits is 1 or 2 or 4 or 8 or 16 ? null : $"{bits}-bit samples",
        };
        if (feature is not null)
        {
            throw new NotSupportedException(feature);
        }
    }

    /// <summary>The strips or tiles must all be listed and lie within the file, and their sizes be ones that it could fill.</summary>
    private ArraySegment<byte>[] FindSegments(TiffDirectory page, int width, int height, double mostPixels)
    {
        TiffEntry? offsets = page[TiffField.TileOffsets] ?? page[TiffField.StripOffsets];
        TiffEntry? lengths = page[TiffField.TileByteCounts] ?? page[TiffField.StripByteCounts];
        (long At, long Length)[] places = [.. Enumerable.Range(0, offsets?.Count ?? 0).Select(index => (tiff.Number(offsets, index) ?? 0, tiff.Number(lengths, index) ?? 0))];
        bool lacksField = page.Lost.Any(field => field is TiffField.BitsPerSample or TiffField.SampleFormat or TiffField.ColourMap or TiffField.JpegTables or TiffField.StripByteCounts or TiffField.TileByteCounts);
        if (lacksField || places.Length == 0 || places.Any(place => place.At < 0 || place.Length < 0 || (double)place.At + place.Length > data.Length))
        {
            throw new EndOfStreamException("a page's data lies beyond its end");
        }

        double across = Math.Ceiling((double)width / Number(page, TiffField.TileWidth, width));
        double down = Math.Ceiling((double)height / Number(page, TiffField.TileLength, Number(page, TiffField.RowsPerStrip, height)));
        long samples = Number(page, TiffField.SamplesPerPixel, 1);
        return TilePixels(page) <= mostPixels && samples <= MaxSamples && across * down * (Number(page, TiffField.PlanarConfiguration, 1) == 2 ? samples : 1) <= places.Length
            ? [.. places.Select(place => new ArraySegment<byte>(data, (int)place.At, (int)place.Length))]
            : throw new InvalidDataException("a page's strips or tiles do not fit its size");
    }

    private double TilePixels(TiffDirectory page) => (double)Number(page, TiffField.TileWidth, 0) * Number(page, TiffField.TileLength, 0);

    /// <summary>Points the header at a page, since the decoders give their full service and their reasons only for a file's first.</summary>
    private byte[] WithFirst(TiffDirectory page)
    {
        tiff.Write(tiff.FirstPointerAt, tiff.PointerBytes, page.At);
        tiff.Write(page.NextPointerAt, tiff.PointerBytes, 0);
        return data;
    }

    private long Number(TiffDirectory directory, TiffField field, long fallback) => tiff.Number(directory[field]) ?? fallback;
}
