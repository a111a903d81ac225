namespace ImageFilters.Codecs;

internal enum TiffCoding
{
    None = 1,
    FaxRuns = 2,
    Group3 = 3,
    Group4 = 4,
    Lzw = 5,
    OldJpeg = 6,
    Jpeg = 7,
    Deflate = 8,
    PackBits = 32773,
    OldDeflate = 32946,
}

internal enum Photometric
{
    WhiteIsZero = 0,
    BlackIsZero = 1,
    Rgb = 2,
    Palette = 3,
    Mask = 4,
    Cmyk = 5,
    YCbCr = 6,
}

/// <summary>How one page is stored, with libtiff's defaults for the tags that it lacks. It refuses by name what cannot be read.</summary>
internal sealed class TiffPage(TiffStructure tiff, TiffDirectory directory, Func<List<Loss>> findPassedOver)
{
    private const int MaxFaxWidth = 1 << 15;
    private const int MaxSamples = 64;

    /// <summary>Subsampled YCbCr stores as little as a third of its samples.</summary>
    private const int MostSubsampling = 3;

    public TiffStructure Tiff => tiff;

    public TiffDirectory Directory => directory;

    /// <summary>Pictures that belong to this page and are not read.</summary>
    public List<Loss> PassedOver => findPassedOver();

    public int Width => Number(TiffField.Width, 0);

    public int Height => Number(TiffField.Height, 0);

    public TiffCoding Coding => (TiffCoding)Number(TiffField.Compression, 1);

    public bool IsFax => Coding is TiffCoding.FaxRuns or TiffCoding.Group3 or TiffCoding.Group4;

    public bool IsJpeg => Coding is TiffCoding.Jpeg or TiffCoding.OldJpeg;

    public int Bits => Number(TiffField.BitsPerSample, Coding == TiffCoding.OldJpeg ? 8 : 1);

    public int Samples =>
        Number(TiffField.SamplesPerPixel, (Photometric)Number(TiffField.Photometric, 0) is Photometric.Rgb or Photometric.YCbCr ? 3 : 1);

    public Photometric Photometric => (Photometric?)this[TiffField.Photometric]?.Number() switch
    {
        Photometric.Palette when this[TiffField.ColourMap] is null && Bits >= 8 => Samples >= 3 ? Photometric.Rgb : Photometric.BlackIsZero,
        { } stated => stated,
        null when Samples >= 3 => IsJpeg ? Photometric.YCbCr : Photometric.Rgb,
        null when this[TiffField.ColourMap] is not null => Photometric.Palette,
        null => Bits == 1 ? Photometric.WhiteIsZero : Photometric.BlackIsZero,
    };

    /// <summary>Samples of colour a pixel.</summary>
    public int Inks => Photometric switch
    {
        Photometric.Cmyk => 4,
        Photometric.WhiteIsZero or Photometric.BlackIsZero or Photometric.Palette or Photometric.Mask => 1,
        _ => 3,
    };

    /// <summary>Without the tag that says what they are, the first of any further samples is taken for alpha.</summary>
    public bool HasAlpha => Samples > Inks && (this[TiffField.ExtraSamples] is not { } extra || extra.Reals().Any(kind => kind is 1 or 2));

    public int Planes => Number(TiffField.PlanarConfiguration, 1) == 2 ? Samples : 1;

    public bool IsTiled => this[TiffField.TileWidth] is not null;

    /// <summary>A segment is a strip or a tile.</summary>
    public int SegmentWidth => Number(TiffField.TileWidth, Width);

    public int SegmentHeight => IsTiled
        ? Number(TiffField.TileLength, 0)
        : directory.Number(TiffField.RowsPerStrip, 0) is > 0 and var rows && rows < Height ? (int)rows : Height;

    public long SegmentsAcross => (Width + (long)SegmentWidth - 1) / SegmentWidth;

    public long SegmentsAPlane => SegmentsAcross * ((Height + (long)SegmentHeight - 1) / SegmentHeight);

    public (int Across, int Down) Subsampling => Photometric == Photometric.YCbCr
        ? ((int)(this[TiffField.YCbCrSubsampling]?.Number(0) ?? 2), (int)(this[TiffField.YCbCrSubsampling]?.Number(1) ?? 2))
        : (1, 1);

    public double MostPixels => BestRatio * tiff.File.Length * 8 / Math.Max(1, (double)Bits * Samples);

    public Tag? this[TiffField field] => directory[field];

    private double BestRatio => Coding switch
    {
        TiffCoding.None => MostSubsampling,
        TiffCoding.Lzw => GifFormat.BestLzwRatio,
        TiffCoding.PackBits => 128,
        _ when IsFax => Math.Min(Math.Max(Width, SegmentWidth), MaxFaxWidth), // A row costs at least one bit.
        _ => 2 * PngFormat.BestDeflateRatio,
    };

    private Tag? Offsets => this[TiffField.TileOffsets] ?? this[TiffField.StripOffsets];

    private Tag? Lengths => this[TiffField.TileByteCounts] ?? this[TiffField.StripByteCounts];

    /// <summary>The rows of a segment. A tile is whole even where it reaches past the picture.</summary>
    public int RowsOf(int segment) =>
        IsTiled ? SegmentHeight : (int)Math.Min(SegmentHeight, Height - segment % SegmentsAPlane * SegmentHeight);

    /// <summary>The bytes of a segment once it is decompressed. Each row, or row of subsampled blocks, ends on a whole byte.</summary>
    public long PlainBytes(int segment)
    {
        (int across, int down) = IsJpeg ? (1, 1) : Subsampling;
        long samplesARow = across * down > 1
            ? (SegmentWidth + across - 1L) / across * (across * down + 2)
            : (long)SegmentWidth * Samples / Planes;
        return (samplesARow * Bits + 7) / 8 * ((RowsOf(segment) + down - 1L) / down);
    }

    public void Check()
    {
        CheckFeatures();
        TiffField[] needed = [TiffField.BitsPerSample, TiffField.SampleFormat, TiffField.ColourMap,
            TiffField.JpegTables, TiffField.StripByteCounts, TiffField.TileByteCounts];
        if (directory.Lost.Intersect(needed).Any() || (Offsets is null && Coding != TiffCoding.OldJpeg))
        {
            throw new EndOfStreamException("a page's data lies beyond its end");
        }

        bool isSized = SegmentWidth > 0 && SegmentHeight > 0 && Samples >= Inks
            && Samples <= MaxSamples && Subsampling is (1 or 2 or 4, 1 or 2 or 4);
        if (!isSized || (IsTiled && (double)SegmentWidth * SegmentHeight > MostPixels))
        {
            throw new InvalidDataException("a page's strips or tiles do not fit its size");
        }

        if (Coding != TiffCoding.OldJpeg)
        {
            _ = FindSegments();
        }
    }

    /// <summary>The compressed segments, plane by plane and row by row.</summary>
    public List<ReadOnlyMemory<byte>> Segments() => FindSegments().ConvertAll(segment => tiff.File.Slice(segment.At, segment.Length));

    private List<(long At, long Length)> FindSegments()
    {
        if (SegmentsAPlane * Planes > (Offsets?.Count ?? 0))
        {
            throw new InvalidDataException("a page's strips or tiles do not fit its size");
        }

        List<(long At, long Length)> segments = [];
        double total = 0;
        for (int index = 0; index < SegmentsAPlane * Planes; index++)
        {
            // Some scanners leave the lengths out, or at zero.
            long at = Offsets?.Number(index) ?? 0, stated = Lengths?.Number(index) ?? 0;
            long length = Coding == TiffCoding.None && (stated == 0 || stated > PlainBytes(index)) ? PlainBytes(index)
                : stated == 0 && Offsets?.Count == 1 ? tiff.File.Length - at
                : stated;
            if (at > 0 && length > 0 && tiff.File.Holds(at, length))
            {
                segments.Add((at, length));
                total += length;
                continue;
            }

            throw at == 0 && stated == 0 && IsTiled
                ? new NotSupportedException("sparse tiles")
                : new EndOfStreamException("a page's data lies beyond its end");
        }

        // Segments may share their data, but a copy of them all must stay in proportion.
        return total <= Math.Max(tiff.File.Length, 2.0 * PlainBytes(0) * segments.Count)
            ? segments
            : throw new InvalidDataException("a page's strips overlap");
    }

    private void CheckFeatures()
    {
        string? feature = ((int)Coding, (int)Photometric, Number(TiffField.SampleFormat, 1)) switch
        {
            (_, 32844 or 32845, _) => "LogLuv high dynamic range",
            (_, 8 or 9 or 10, _) => "L*a*b* colour",
            (_, > 6 and var other, _) => $"colour model {other}",
            (_, _, 3) => $"{Bits}-bit floating-point samples",
            (_, _, 2) => "signed samples",
            (_, _, 5 or 6) => "complex samples",
            (34712, _, _) => "JPEG 2000 compression",
            (34925, _, _) => "LZMA compression",
            (50000, _, _) => "Zstandard compression",
            (50001, _, _) => "WebP compression",
            _ when !Enum.IsDefined(Coding) => $"compression scheme {(int)Coding}",
            _ => UnsupportedLayout(),
        };
        if (feature is not null)
        {
            throw new NotSupportedException(feature);
        }
    }

    private string? UnsupportedLayout() => this switch
    {
        _ when this[TiffField.BitsPerSample]?.Reals().Take(Samples).Any(bits => bits != Bits) == true => "samples of different sizes",
        { Bits: < 1 or > 16 } or { IsJpeg: true, Bits: not 8 } => $"{Bits}-bit samples",
        { Photometric: Photometric.Palette, Bits: not (1 or 2 or 4 or 8 or 16) } => $"a {Bits}-bit palette",
        { Photometric: Photometric.Palette, Bits: < 8, Samples: > 1 } => $"a {Bits}-bit palette with transparency",
        { Photometric: Photometric.YCbCr, Bits: not 8 } => $"{Bits}-bit YCbCr",
        { Photometric: Photometric.YCbCr, Planes: > 1 } when IsJpeg || Subsampling != (1, 1) =>
            "subsampled or JPEG YCbCr in separate planes",
        { Photometric: Photometric.YCbCr, Samples: > 3 } => "YCbCr with further channels",
        { Photometric: Photometric.Cmyk } when Number(TiffField.InkSet, 1) != 1 || Samples < 4 => "inks other than CMYK",
        { Coding: TiffCoding.OldJpeg, Planes: > 1 } => "old-style JPEG in separate planes",
        _ when Number(TiffField.ImageDepth, 1) > 1 => "a volume of several slices",
        _ when HasPredictor && (Number(TiffField.Predictor, 1) != 2 || Bits is not (8 or 16)) =>
            $"predictor {Number(TiffField.Predictor, 1)} on {Bits}-bit samples",
        _ when HasPredictor && Subsampling != (1, 1) => "subsampled YCbCr with a predictor",
        _ => null,
    };

    /// <summary>As in libtiff, the tag means nothing under other codings.</summary>
    public bool HasPredictor =>
        Number(TiffField.Predictor, 1) > 1 && Coding is TiffCoding.Lzw or TiffCoding.Deflate or TiffCoding.OldDeflate;

    private int Number(TiffField field, int fallback) => (int)Math.Clamp(directory.Number(field, fallback), 0, int.MaxValue);
}
