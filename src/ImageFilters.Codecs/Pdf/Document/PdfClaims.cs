using System.Text;

namespace ImageFilters.Codecs;

/// <summary>What a PDF says of itself that writing it again may make false: its signature, a standard that it meets, its mark.</summary>
internal sealed class PdfClaims(SourcePages pages, WriteRequest request)
{
    private const string ArchivalNamespace = "http://www.aiim.org/pdfa/ns/id/", AccessibleNamespace = "http://www.aiim.org/pdfua/ns/id/";

    /// <summary>The entries and properties by which a file claims to be PDF/X start with this.</summary>
    private const string PrintClaim = "GTS_PDFX";

    private readonly PdfSource source = pages.Source;
    private readonly byte[]? packet = pages.Source.ReadXmp();

    public static DictionaryToken XmpEntries => Tokens.Dictionary(("Type", Tokens.Name("Metadata")), ("Subtype", Tokens.Name("XML")));

    public bool ChangesMark => request.MarksResult || ResultMark.IsIn(packet);

    public bool IsSigned => source.Objects.Catalog["Perms"].Keys.Any() || HasSignedField();

    /// <summary>The XMP of a new document, which needs none but for the mark.</summary>
    public static byte[]? MarkAlone(WriteRequest request)
    {
        var xmp = XmpDocument.Empty();
        ResultMark.Set(xmp, request.MarksResult, request.IsBesideSource);
        return request.MarksResult ? xmp.ToBytes() : null;
    }

    public void WarnOfSignature()
    {
        if (IsSigned)
        {
            Warn("The PDF is digitally signed, and its signature is void in the result.");
            request.LostContent.Add("a valid digital signature");
        }
    }

    public void GiveUpAll(string cause)
    {
        GiveUp("PDF/A", ArchivalPart("part") is not null, cause);
        GiveUp("PDF/X", IsForPrint(), cause);
    }

    /// <summary>The XMP and the document information for the source's own document, written again.</summary>
    /// <param name="pictures">The new ones.</param>
    /// <param name="isAsItWas">No picture is replaced, and no page left out.</param>
    public (byte[]? Xmp, DictionaryToken? Information) Revise(IEnumerable<PictureKind> pictures, bool isAsItWas)
    {
        if (request.StripMetadata)
        {
            GiveUpAll("its metadata is removed");
            return (MarkAlone(request), null);
        }

        // A press needs its own colours and trim boxes, which a new picture or a new page size does not keep.
        bool losesPrintClaim = GiveUp("PDF/X", pages.HasChanges && IsForPrint(), "its pictures are changed");
        PdfValue information = source.Objects.Trailer["Info"];
        IEnumerable<string> stale = information.Keys.Where(key =>
            (losesPrintClaim && IsPrintClaim(key)) || (request.RemoveLocation && Location.IsNameOfOne(key)));
        return (ReviseXmp(pictures, isAsItWas, losesPrintClaim), information.Dictionary?.Without(stale));
    }

    /// <summary>PDF/A forbids a property that the file does not describe, so there the mark is a comment.</summary>
    private static string MarkAsComment(bool isBeside) =>
        $"<!-- {ResultMark.Namespace} :{(isBeside ? "WrittenBeside" : "WrittenInPlace")} -->";

    private static bool IsPrintClaim(string name) => name.StartsWith(PrintClaim, StringComparison.Ordinal);

    private byte[]? ReviseXmp(IEnumerable<PictureKind> pictures, bool isAsItWas, bool losesPrintClaim)
    {
        if ((request.RemoveLocation ? PdfScrubber.WithoutLocation(packet) : packet) is not { } wanted)
        {
            return MarkAlone(request);
        }

        byte[] bare = Edited(wanted, text => text.Replace(MarkAsComment(isBeside: false), "").Replace(MarkAsComment(isBeside: true), ""));
        if (XmpDocument.Parse(bare) is not { } xmp)
        {
            // A packet that cannot be edited takes the comment too.
            bare = ResultMark.SetInDamaged(bare, isMarked: false);
            return request.MarksResult ? Edited(bare, WithMark) : bare;
        }

        bool hasStaleTags = pages.LacksPages || pages.HasSplitPages;
        const string StaleTags = "its tags describe pages that are left out or split";
        string? part = ArchivalPart("part");
        string? breach = hasStaleTags && ArchivalPart("conformance") == "A"
            ? StaleTags
            : pictures.Select(picture => Breach(picture, part)).FirstOrDefault(cause => cause is not null);
        GiveUp("PDF/A", breach is not null && xmp.RemoveNamespaces(ArchivalNamespace), breach);
        GiveUp("PDF/UA", hasStaleTags && xmp.RemoveNamespaces(AccessibleNamespace), StaleTags);
        xmp.Remove(name => !isAsItWas && name is { LocalName: "Thumbnails", NamespaceName: "http://ns.adobe.com/xap/1.0/" });
        xmp.Remove(name => losesPrintClaim && IsPrintClaim(name.LocalName));

        bool isArchival = part is not null && breach is null;
        ResultMark.Set(xmp, request.MarksResult && !isArchival, request.IsBesideSource);
        return request.MarksResult && isArchival ? Edited(xmp.ToBytes(), WithMark) : xmp.ToBytes();

        string WithMark(string text) => text.Insert(
            text.LastIndexOf("<?xpacket end", StringComparison.Ordinal) is >= 0 and var end ? end : text.Length,
            MarkAsComment(request.IsBesideSource));
    }

    private bool IsForPrint() => source.Objects.Trailer["Info"].Keys.Any(IsPrintClaim)
        || XmpDocument.ParseIfMentions(packet, PrintClaim)?.Properties.Exists(property => IsPrintClaim(property.Name.LocalName)) == true;

    /// <summary>Warns of a claim that goes, and passes on whether one does.</summary>
    private bool GiveUp(string standard, bool goes, string? cause)
    {
        if (goes)
        {
            Warn($"The PDF claims to be {standard}, and the result does not, since {cause}.");
        }

        return goes;
    }

    private static byte[] Edited(byte[] bytes, Func<string, string> edit) =>
        Encoding.Latin1.GetBytes(edit(Encoding.Latin1.GetString(bytes)));

    private string? ArchivalPart(string property) =>
        XmpDocument.ParseIfMentions(packet, ArchivalNamespace)?[System.Xml.Linq.XName.Get(property, ArchivalNamespace)]?.Text.Trim();

    /// <summary>
    /// The rule of PDF/A that a new picture breaks, if any. A device's colours need the document to say which device it means.
    /// </summary>
    private string? Breach(PictureKind picture, string? part)
    {
        int[] intents = [.. source.Objects.Catalog["OutputIntents"].Items.Select(intent => intent["DestOutputProfile"]["N"].Integer ?? 0)];
        bool isDefined = picture.Profile is not null || (picture.Components == 1 ? intents.Any(count => count > 0) : intents.Contains(3));
        return picture switch
        {
            _ when !isDefined => "the colours of a new picture are not defined by a profile",
            { Bits: 16 } when part == "1" => "PDF/A-1 allows no picture of 16 bits",
            { Profile: [_, _, _, _, _, _, _, _, > 2, ..] } when part == "1" => "PDF/A-1 allows no colour profile of version 4",
            { HasXmp: true } => "a new picture has XMP of its own",
            _ => null,
        };
    }

    /// <summary>A field may take its type from its parent.</summary>
    private bool HasSignedField()
    {
        HashSet<PdfReference> seen = [];
        var waiting = new Stack<(PdfValue Fields, string? Type)>([(source.Objects.Catalog["AcroForm"]["Fields"], null)]);
        while (waiting.TryPop(out (PdfValue Fields, string? Type) next))
        {
            foreach (PdfValue field in next.Fields.Items.Where(field => field.Reference is { } reference && seen.Add(reference)))
            {
                string? type = field["FT"].Name ?? next.Type;
                if (type == "Sig" && field["V"].Dictionary is not null)
                {
                    return true;
                }

                waiting.Push((field["Kids"], type));
            }
        }

        return false;
    }

    private void Warn(string sentence)
    {
        if (!request.Warnings.Contains(sentence))
        {
            request.Warnings.Add(sentence);
        }
    }
}
