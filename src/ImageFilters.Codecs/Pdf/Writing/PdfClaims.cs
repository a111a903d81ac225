using System.Text;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>What a PDF says of itself that writing it again may make false: that it is signed, that it is PDF/A, that it was written in place.</summary>
internal sealed class PdfClaims(PdfSource source, WriteRequest request)
{
    private const string ArchivalNamespace = "http://www.aiim.org/pdfa/ns/id/";

    /// <summary>PDF/A forbids a property that the file does not describe, so there the mark is a comment.</summary>
    private const string MarkAsComment = $"<!-- {InPlaceMark.Namespace} :WrittenInPlace -->";

    private readonly byte[]? packet = source.ReadXmp();

    public static DictionaryToken XmpEntries => Tokens.Dictionary(("Type", Tokens.Name("Metadata")), ("Subtype", Tokens.Name("XML")));

    public bool IsSigned => source.Objects.Catalog["Perms"].Keys.Any() || HasSignedField();

    /// <summary>The XMP of a new document, which needs none but for the mark.</summary>
    public static byte[]? MarkAlone(WriteRequest request)
    {
        var xmp = XmpDocument.Empty();
        InPlaceMark.Set(xmp, request.MarkInPlace, request.IsBesideSource);
        return request.MarkInPlace ? xmp.ToBytes() : null;
    }

    public void WarnOfSignature()
    {
        if (IsSigned)
        {
            Warn("The PDF is digitally signed, and its signature is void in the result.");
            request.LostContent.Add("a valid digital signature");
        }
    }

    /// <summary>For pages that go into another document.</summary>
    public void GiveUpArchivalClaim(string cause)
    {
        if (ArchivalPart("part") is not null)
        {
            Warn($"The PDF claims to be PDF/A, and the result does not, since {cause}.");
        }
    }

    /// <summary>The XMP for the source's own document, written again.</summary>
    /// <param name="pictures">The new ones.</param>
    /// <param name="isAsItWas">No picture is replaced, and no page left out.</param>
    /// <param name="lacksPages">Some are left out.</param>
    public byte[]? Revise(IEnumerable<PictureKind> pictures, bool isAsItWas, bool lacksPages)
    {
        if (request.StripMetadata || packet is null)
        {
            GiveUpArchivalClaim("its metadata is removed");
            return MarkAlone(request);
        }

        byte[] bare = Edited(packet, text => text.Replace(MarkAsComment, "", StringComparison.Ordinal));
        if (XmpDocument.Parse(bare) is not { } xmp)
        {
            return InPlaceMark.SetInDamaged(bare, request.MarkInPlace);
        }

        xmp.Remove(name => !isAsItWas && name is { LocalName: "Thumbnails", NamespaceName: "http://ns.adobe.com/xap/1.0/" });
        string? part = ArchivalPart("part");
        string? breach = lacksPages && ArchivalPart("conformance") == "A"
            ? "its tags describe pages that are left out"
            : pictures.Select(picture => Breach(picture, part)).FirstOrDefault(cause => cause is not null);
        if (breach is not null)
        {
            GiveUpArchivalClaim(breach);
            xmp.RemoveNamespaces(ArchivalNamespace);
        }

        bool isArchival = part is not null && breach is null;
        InPlaceMark.Set(xmp, request.MarkInPlace && !isArchival, request.IsBesideSource);
        return request.MarkInPlace && isArchival ? Edited(xmp.ToBytes(), WithMark) : xmp.ToBytes();

        static string WithMark(string text) =>
            text.Insert(text.LastIndexOf("<?xpacket end", StringComparison.Ordinal) is >= 0 and var end ? end : text.Length, MarkAsComment);
    }

    private static byte[] Edited(byte[] bytes, Func<string, string> edit) =>
        Encoding.Latin1.GetBytes(edit(Encoding.Latin1.GetString(bytes)));

    private string? ArchivalPart(string property) =>
        XmpDocument.ParseIfMentions(packet, ArchivalNamespace)?[System.Xml.Linq.XName.Get(property, ArchivalNamespace)]?.Text.Trim();

    /// <summary>The rule of PDF/A that a new picture breaks, if any. A device's colours need the document to say which device it means.</summary>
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
        HashSet<IndirectReference> seen = [];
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
