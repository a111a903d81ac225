namespace ImageFilters.Codecs;

/// <summary>What the boxes of a HEIC or AVIF say about its main picture, and about all else that the file holds.</summary>
internal sealed class HeifPicture
{
    private const int MostDerivations = 4;

    private readonly List<IsoBox> boxes;
    private readonly HeifItems items;

    /// <summary>The main item, then its first tile or source, and so on. A property that one lacks, the next may have.</summary>
    private readonly List<HeifItem> chain;

    /// <summary>Those, and all other items that the picture is made from.</summary>
    private readonly HashSet<HeifItem> parts;

    public HeifPicture(FileBytes file)
    {
        boxes = IsoBox.ReadAll(file);
        items = boxes.Find(box => box.Type == "meta") switch
        {
            { } meta => new HeifItems(meta),
            null when boxes.Exists(box => box.Type == "moov") => throw new NotSupportedException("a sequence that has no still picture"),
            null => throw new EndOfStreamException("it ends before its list of pictures"),
        };
        chain = [items.Primary];
        parts = [items.Primary];
        while (chain.Count <= MostDerivations && chain[^1].Targets("dimg").FirstOrDefault() is { } first)
        {
            chain.Add(first);
            parts.UnionWith([.. parts.SelectMany(part => part.Targets("dimg"))]);
        }

        BoxFields size = items.Primary["ispe"]?.Fields() ?? throw new InvalidDataException("its main picture has no size");
        (_, CodedWidth, CodedHeight) = (size.Header(), (int)size.Number(4), (int)size.Number(4));
        (Width, Height) = (CodedWidth, CodedHeight);
        ApplyTransforms();
    }

    /// <summary>What is decoded, before any crop.</summary>
    public int CodedWidth { get; }

    public int CodedHeight { get; }

    /// <summary>After the crop, and before the turn.</summary>
    public int Width { get; private set; }

    public int Height { get; private set; }

    /// <summary>The boxes' turns as one EXIF orientation. The tag in the file's EXIF only repeats it.</summary>
    public int Orientation { get; private set; } = 1;

    public bool StatesOrientation => (items.Primary["irot"] ?? items.Primary["imir"]) is not null;

    public bool IsWhole => parts.All(part => part.Extents.TrueForAll(extent => extent.IsWhole));

    public ImageMetadata ReadMetadata(string format)
    {
        List<BoxFields> colours = [.. chain.SelectMany(item => item.Properties).Where(box => box.Type == "colr").Select(box => box.Fields())];
        ILookup<string, BoxFields> kinds = colours.ToLookup(fields => fields.Code());
        byte[]? profile = kinds["prof"].Concat(kinds["rICC"]).FirstOrDefault()?.Rest.ToArray();
        (int primaries, int transfer, int matrix) = kinds["nclx"].FirstOrDefault() is { } codes
            ? ((int)codes.Number(2), (int)codes.Number(2), (int)codes.Number(2))
            : (1, 13, 6);
        NamedColours? named = NamedColours.FromCodes(primaries, transfer);
        List<Loss> losses = [.. Unread().Distinct().Select(what => new Loss(what, IsContent: true))];
        if (named is null && profile is null)
        {
            losses.Add(Losses.OfColours(NamedColours.IsHdr(transfer)));
        }

        (int bitDepth, bool isGrey, bool hasQuarterChroma) = ReadCoding();
        return new ImageMetadata
        {
            IccProfile = profile,
            ImpliedProfile = profile is null ? named?.ToProfile(isGrey) : null,
            Exif = Describing(item => item.Type == "Exif", "EXIF", losses),
            Xmp = Describing(item => item.ContentType == "application/rdf+xml", "XMP", losses),
            Orientation = Orientation,
            Losses = losses,
            Encoding = new SourceEncoding(format, IsLossy: matrix != 0, HasQuarterChroma: hasQuarterChroma)
            {
                BitDepth = bitDepth,
                Colours = isGrey ? 1 : 3,
                HasAlpha = items.All.Any(item => IsAlpha(item) && item.Targets("auxl").Any(parts.Contains)),
            },
        };
    }

    private static string AuxiliaryKind(HeifItem item) => item["auxC"] is { Length: > 4 } box ? new BoxFields(box.Content[4..]).Text() : "";

    private static bool IsAlpha(HeifItem item) => AuxiliaryKind(item) is "urn:mpeg:hevc:2015:auxid:1" or "urn:mpeg:mpegB:cicp:systems:auxiliary:alpha";

    /// <summary>A block that describes the main picture, or no item in particular.</summary>
    private byte[]? Describing(Func<HeifItem, bool> isKind, string name, List<Loss> losses)
    {
        HeifItem? item = items.All.Where(isKind).FirstOrDefault(item => item.References.Count == 0 || item.Targets("cdsc").Contains(items.Primary));
        byte[]? block = item?.Read();
        losses.AddRange(item is not null && block is null ? [new Loss($"damaged {name}")] : []);
        return block;
    }

    /// <summary>Every picture that is not a part of the main one, its transparency or a thumbnail; and every video.</summary>
    private IEnumerable<string> Unread()
    {
        HashSet<HeifItem> tiles = [.. items.All.SelectMany(item => item.Targets("dimg"))];
        foreach (HeifItem item in items.All.Where(item => item.IsPicture && !parts.Contains(item) && !tiles.Contains(item)))
        {
            string kind = AuxiliaryKind(item);
            if (item.Type == "tmap" || kind.Contains("gainmap", StringComparison.OrdinalIgnoreCase))
            {
                yield return "its HDR gain map";
            }
            else if (!IsAlpha(item) && !item.Targets("thmb").Any())
            {
                yield return kind.Length > 0 ? "its depth maps or mattes" : "its further pictures";
            }
        }

        // Samsung keeps a small note in its box, or a video too.
        if (boxes.Exists(box => box.Type is "moov" or "mpvd" || box is { Type: "sefd", Length: > 1 << 16 }))
        {
            yield return "its video or animation";
        }
    }

    /// <summary>From the configuration of HEVC or AV1.</summary>
    private (int BitDepth, bool IsGrey, bool HasQuarterChroma) ReadCoding() =>
        chain.Select(item => item["hvcC"] ?? item["av1C"]).FirstOrDefault(box => box is not null) switch
        {
            { Type: "hvcC", Length: > 17, Content.Span: var hevc } => (8 + (hevc[17] & 7), (hevc[16] & 3) == 0, (hevc[16] & 3) == 1),
            { Type: "av1C", Length: > 2, Content.Span: var av1 } => ((av1[2] & 0x40) == 0 ? 8 : 10 + ((av1[2] & 0x20) >> 4), (av1[2] & 0x10) != 0, (av1[2] & 0x1C) == 0x0C),
            _ => (8, false, false),
        };

    private void ApplyTransforms()
    {
        (bool swaps, bool across, bool down) = (false, false, false);
        foreach (IsoBox box in items.Primary.Properties)
        {
            BoxFields fields = box.Fields();
            if (box.Type == "clap")
            {
                (int width, int height) = (Fraction(fields), Fraction(fields));
                (Width, Height) = swaps ? (height, width) : (width, height);
            }
            else if (box.Type == "imir")
            {
                (across, down) = (fields.Number(1) & 1) == 1 ? (!across, down) : (across, !down);
            }

            // A quarter turn anticlockwise takes the right side to the top.
            for (long turns = box.Type == "irot" ? fields.Number(1) & 3 : 0; turns > 0; turns--)
            {
                (swaps, across, down) = (!swaps, down, !across);
            }
        }

        Orientation = (swaps ? 4 : 0) + (across, down) switch { (false, false) => 1, (true, false) => 2, (true, true) => 3, _ => 4 };

        static int Fraction(BoxFields fields) => int.CreateSaturating(Math.Round((double)fields.Number(4) / fields.Number(4)));
    }
}
