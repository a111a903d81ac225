namespace ImageFilters.Codecs;

/// <summary>
/// Metadata out of a TIFF page's directory. Every tag that is not about the coding of the old pixels is kept, known or not.
/// </summary>
internal static class TiffMetadata
{
    /// <summary>A maker note keeps its offset in the file, so a larger one would leave a gap that no JPEG's EXIF has room for.</summary>
    private const int MaxMakerNoteOffset = 65_000;

    private static readonly HashSet<TiffField> CodingFields =
    [
        TiffField.SubfileType, TiffField.OldSubfileType, TiffField.Width, TiffField.Height, TiffField.BitsPerSample,
        TiffField.Compression, TiffField.Photometric, TiffField.Thresholding, TiffField.FillOrder, TiffField.StripOffsets,
        TiffField.SamplesPerPixel, TiffField.RowsPerStrip, TiffField.StripByteCounts, TiffField.MinSampleValue,
        TiffField.MaxSampleValue, TiffField.PlanarConfiguration, TiffField.FreeOffsets, TiffField.FreeByteCounts,
        TiffField.Group3Options, TiffField.Group4Options, TiffField.Predictor, TiffField.ColourMap, TiffField.TileWidth,
        TiffField.TileLength, TiffField.TileOffsets, TiffField.TileByteCounts, TiffField.BadFaxLines, TiffField.CleanFaxData,
        TiffField.ConsecutiveBadFaxLines, TiffField.SubDirectories, TiffField.InkSet, TiffField.InkNames, TiffField.NumberOfInks,
        TiffField.DotRange, TiffField.ExtraSamples, TiffField.SampleFormat, TiffField.SMinSampleValue, TiffField.SMaxSampleValue,
        TiffField.JpegTables, TiffField.JpegProcess, TiffField.JpegOffset, TiffField.JpegLength, TiffField.JpegRestartInterval,
        TiffField.JpegLosslessPredictors, TiffField.JpegPointTransforms, TiffField.JpegQuantisationTables, TiffField.JpegDcTables,
        TiffField.JpegAcTables, TiffField.YCbCrCoefficients, TiffField.YCbCrSubsampling, TiffField.YCbCrPositioning,
        TiffField.ReferenceBlackWhite, TiffField.Matteing, TiffField.DataType, TiffField.ImageDepth, TiffField.TileDepth,
        TiffField.GreyResponseUnit,
    ];

    private static readonly TiffField[] BlockFields = [TiffField.IccProfile, TiffField.Xmp, TiffField.Iptc, TiffField.PhotoshopResources];

    /// <summary>Tags that are true of the old samples alone.</summary>
    private static readonly Dictionary<TiffField, Loss> NeverKept = new()
    {
        [TiffField.PhotoshopLayers] = new("its Photoshop layers, of which only the flattened picture is read", IsContent: true),
        [TiffField.TransferFunction] = new("its transfer function"),
        [TiffField.GreyResponseCurve] = new("its grey response curve"),
        [TiffField.ContentCredentials] = Losses.ContentCredentials,
    };

    /// <summary>True for a tag that the writer sets itself, whatever the EXIF of a source says.</summary>
    public static bool IsWritersOwn(TiffField field) =>
        CodingFields.Contains(field) || BlockFields.Contains(field) || NeverKept.ContainsKey(field);

    public static ImageMetadata Read(TiffPage page)
    {
        var reader = new TagTreeReader(page.Tiff);
        var exif = new ExifBlock(reader.Read(page.Directory, IsWritersOwn), page.Tiff.IsBigEndian);
        List<Loss> losses = [.. page.PassedOver, .. NeverKept.Where(never => page[never.Key] is not null).Select(never => never.Value)];
        if (reader.Lost.Count > 0)
        {
            losses.Add(Losses.OfFields(reader.Lost));
        }

        if (exif.Details?[TiffField.MakerNote] is { At: >= 8 and <= MaxMakerNoteOffset } note)
        {
            exif.MakerNote = new PinnedBytes(note.At, note.Bytes);
        }
        else if (!exif.Unpin())
        {
            losses.Add(new Loss("its maker note, which cannot be moved"));
        }

        // Every TIFF has these, and they alone are no EXIF.
        TiffField[] usual = [TiffField.XResolution, TiffField.YResolution, TiffField.ResolutionUnit, TiffField.Orientation];
        bool isPlain = exif.Main.Children.Count == 0
            && exif.Main.Tags.All(tag => usual.Contains(tag.Key) || IsOnlyPage(tag.Key, tag.Value));
        var metadata = new ImageMetadata
        {
            IccProfile = page[TiffField.IccProfile]?.Bytes.ToArray(),
            Exif = isPlain ? null : exif.ToBytes(),
            Xmp = page[TiffField.Xmp]?.Bytes.ToArray(),
            Iptc = page[TiffField.Iptc]?.Bytes.ToArray(),
            Dpi = exif.Dpi,
            Orientation = exif.Orientation,
            Losses = losses,
            Encoding = ReadEncoding(page),
        };
        return PhotoshopResources.AddTo(MetadataLimits.Check(metadata), page[TiffField.PhotoshopResources]?.Bytes ?? default);
    }

    private static bool IsOnlyPage(TiffField field, Tag tag) => field == TiffField.PageNumber && tag.Number(1) == 1;

    private static SourceEncoding ReadEncoding(TiffPage page)
    {
        JpegFrame? frame = page.IsJpeg ? FirstFrame(page) : null;
        bool hasQuarterChroma = frame?.HasQuarterChroma ?? page.Subsampling is ( >= 2, >= 2);
        return new SourceEncoding(ImageFormat.Tiff.Name, page.IsJpeg, frame?.Quality, hasQuarterChroma)
        {
            BitDepth = page.Bits,
            Colours = page.Photometric == Photometric.Palette ? 3 : page.Inks,
            HasAlpha = page.HasAlpha,
            ExtraChannels = Math.Max(0, page.Samples - page.Inks - (page.HasAlpha ? 1 : 0)),
            IsFax = page.IsFax,
            BlackIsZero = page.Photometric == Photometric.BlackIsZero,
        };
    }

    /// <summary>From the start of the first segment; null if that does not tell, in which case decoding says what is wrong.</summary>
    private static JpegFrame? FirstFrame(TiffPage page)
    {
        const int HeaderBytes = 4096;
        FileBytes file = page.Tiff.File;
        long at = (page[TiffField.TileOffsets] ?? page[TiffField.StripOffsets])?.Number() ?? 0;
        try
        {
            return new JpegFrame(
                new JpegSegments(TiffDecompressor.JpegOf(page, file.Slice(at, Math.Min(HeaderBytes, file.Length - at)).Span)));
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            return null;
        }
    }
}
