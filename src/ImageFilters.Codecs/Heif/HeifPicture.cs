namespace ImageFilters.Codecs;

/// <summary>What the boxes of a HEIC or AVIF say about its main picture, and about all else that the file holds.</summary>
internal sealed class HeifPicture
{
    private readonly List<IsoBox> boxes;
    private readonly HeifItems items;
    private readonly HashSet<HeifItem> parts;
    private readonly byte[]? profile;

    public HeifPicture(FileBytes file)
    {
        boxes = IsoBox.ReadAll(file);
        items = HeifItems.Of(boxes);

        // A "tmap" item is an ordinary picture with a gain map applied.
        Main = items.Primary.Type == "tmap" ? items.Primary.Targets("dimg").FirstOrDefault() ?? items.Primary : items.Primary;
        parts = [.. Main.Parts()];
        Transform = new HeifTransform(Main);
        Coding = VideoCoding.Of(Main);
        Alphas = [.. items.All.Where(item => item.IsAlpha && !parts.Contains(item) && item.Targets("auxl").Any(parts.Contains))];

        ILookup<string, BoxFields> colours = Main.Chain().SelectMany(item => item.Properties)
            .Where(property => property.Type == "colr").Select(property => property.Box.Fields()).ToLookup(fields => fields.Code());
        profile = colours["prof"].Concat(colours["rICC"]).FirstOrDefault()?.Rest.ToArray();
        Codes = Combine(colours["nclx"].Select(ColourCodes.Read).FirstOrDefault(), Coding.Colours);
        Hdr = HdrSignal.FromCodes(Codes.Primaries, Codes.Transfer) ?? HdrSignal.FromProfile(profile);
    }

    public HeifItem Main { get; }

    /// <summary>The transparency of the whole picture, or of each of its tiles.</summary>
    public List<HeifItem> Alphas { get; }

    public HeifTransform Transform { get; }

    public VideoCoding Coding { get; }

    public ColourCodes Codes { get; }

    public HdrSignal? Hdr { get; }

    /// <summary>The colours have been multiplied by the alpha.</summary>
    public bool IsPremultiplied => parts.Any(part => part.Targets("prem").Any(Alphas.Contains));

    public bool IsWhole => parts.Concat(Alphas.SelectMany(alpha => alpha.Parts())).All(part => part.IsWhole);

    public ImageMetadata ReadMetadata(string format)
    {
        NamedColours? named = profile is null ? NamedColours.FromCodes(Codes.Primaries, Codes.Transfer) : null;
        List<Loss> losses = [.. Unread().Distinct().Select(what => new Loss(what, IsContent: true))];
        if (Hdr is not null)
        {
            losses.Add(HdrSignal.Loss);
        }
        else if (named is null && profile is null)
        {
            losses.Add(Losses.OfColours(isHdr: false));
        }

        List<HeifItem> describing = [.. items.All.Where(Describes)];
        bool isLossy = Codes.Matrix != ColourCodes.Identity && !Coding.IsLossless;
        return new ImageMetadata
        {
            IccProfile = profile,
            IsProfileApplied = Hdr is not null,
            ImpliedProfile = named?.ToProfile(Coding.IsGrey),
            Exif = MetadataBlocks.OneExif(describing.Where(item => item.Type == "Exif").Select(ContentOf), losses),
            Xmp = MetadataBlocks.OneXmp(describing.Where(item => item.ContentType == HeifItem.XmpType).Select(ContentOf), losses),
            Orientation = Transform.Orientation,
            Losses = losses,
            Encoding = new SourceEncoding(format, isLossy, HasQuarterChroma: Coding.HasQuarterChroma)
            {
                BitDepth = Coding.BitDepth,
                Colours = Coding.IsGrey ? 1 : 3,
                HasAlpha = Alphas.Count > 0,
            },
        };
    }

    /// <summary>The box overrides the stream, in what it specifies.</summary>
    private static ColourCodes Combine(ColourCodes? box, ColourCodes? stream)
    {
        if (box is null || stream is null)
        {
            return box ?? stream ?? ColourCodes.None;
        }

        return box with
        {
            Primaries = box.Primaries == ColourCodes.Unspecified ? stream.Primaries : box.Primaries,
            Transfer = box.Transfer == ColourCodes.Unspecified ? stream.Transfer : box.Transfer,
        };
    }

    private static byte[]? ContentOf(HeifItem item) =>
        item.Read() is { } stored ? MetadataBlocks.Decompress(stored, item.ContentEncoding) : null;

    /// <summary>True for a block that describes the main picture, or no item in particular.</summary>
    private bool Describes(HeifItem item) =>
        item.References.Count == 0 || item.Targets("cdsc").Any(target => target == Main || target == items.Primary);

    /// <summary>Every picture that is not a part of the main one, its transparency or a thumbnail; and every video.</summary>
    private IEnumerable<string> Unread()
    {
        HashSet<HeifItem> tiles = [.. items.All.SelectMany(item => item.Targets("dimg"))];
        foreach (HeifItem item in items.All.Where(item => item.IsPicture && !parts.Contains(item) && !tiles.Contains(item)))
        {
            string kind = item.AuxiliaryKind;
            if (item.Type == "tmap" || kind.Contains("gainmap", StringComparison.OrdinalIgnoreCase))
            {
                yield return "its HDR gain map";
            }
            else if (!item.IsAlpha && !item.Targets("thmb").Any())
            {
                yield return kind.Length > 0 ? "its depth maps or mattes" : "its further pictures";
            }
        }

        if (Main["pasp"] is { Length: 8 } shape && !shape.Content.Span[..4].SequenceEqual(shape.Content.Span[4..]))
        {
            yield return "the shape of its pixels, which are not square";
        }

        // Samsung keeps a small note in its box, or a video too.
        if (boxes.Exists(box => box.Type is "moov" or "mpvd" || box is { Type: "sefd", Length: > 1 << 16 }))
        {
            yield return "its video or animation";
        }
    }
}
