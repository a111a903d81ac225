using System.Text;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>A picture that takes the place of a source's.</summary>
/// <param name="Picture">The new one.</param>
/// <param name="PixelsToPage">Where its pixels lie on the new page.</param>
/// <param name="Move">Null if the page keeps its size and its space.</param>
internal sealed record Replacement(WrittenPicture Picture, Affine PixelsToPage, PageMove? Move)
{
    public static Replacement Of(PdfPicture old, WrittenPicture picture, ImageGeometry geometry)
    {
        PageMove? move = PageMove.Of(old, geometry);
        return new Replacement(picture, PageMove.PixelsToOldPage(old, geometry).Then(move?.Map ?? PdfMatrix.Identity), move);
    }
}

/// <summary>Rewrites a page around another picture: its old content without the operator that drew the old one, and the new one on top.</summary>
internal static class PageRewriter
{
    private static readonly string[] OfTheOldSpace = ["Rotate", "CropBox", "BleedBox", "TrimBox", "ArtBox"];

    public static DictionaryToken Rewrite(PdfObjects objects, PdfPicture old, Replacement replacement)
    {
        PdfValue page = old.Page.Entries, resources = page["Resources"];
        (byte[] rest, DictionaryToken ownResources) = WithoutPicture(old.Page.ReadContent(objects, int.MaxValue), resources, old.Drawing, 0);
        string name = Enumerable.Range(0, int.MaxValue).Select(number => $"Scan{number}").Except(resources["XObject"].Keys).First();
        string drawing = replacement.Picture.Draw(name, replacement.PixelsToPage);

        // In a tagged document, all content must say what it is.
        drawing = page["StructParents"].IsNull ? drawing : $"/Artifact BMC\n{drawing}EMC\n";
        byte[] content = [.. Enclosed(rest, replacement.Move?.Map ?? PdfMatrix.Identity), .. Encoding.ASCII.GetBytes(drawing)];

        // A thumbnail and an editor's private data show or hold the old picture.
        DictionaryToken rewritten = page.Dictionary.Changed(
            ("Contents", Compressed(Tokens.Dictionary(), content)),
            ("Resources", WithXObject(resources.Beside(ownResources), name, replacement.Picture.Reference)),
            ("Thumb", null),
            ("PieceInfo", null));
        return replacement.Move is not { } move ? rewritten : rewritten
            .Changed(OfTheOldSpace.Select(key => (key, (IToken?)null)))
            .Changed(("MediaBox", Tokens.Numbers(move.Paper.Numbers)));
    }

    /// <summary>Other pages may draw the same forms, so those around the picture are copied.</summary>
    private static (byte[] Content, DictionaryToken Resources) WithoutPicture(byte[] content, PdfValue resources, Drawing drawing, int depth)
    {
        if (depth == drawing.Forms.Count)
        {
            byte[] rest = [.. content.AsSpan(..drawing.Bytes.Start), (byte)'\n', .. content.AsSpan(drawing.Bytes.End..)];
            return (rest, resources.Dictionary ?? Tokens.Dictionary());
        }

        PdfValue form = resources["XObject"][drawing.Forms[depth]];
        (byte[] inner, DictionaryToken innerResources) = WithoutPicture(form.Decode(), form["Resources"].Or(resources), drawing, depth + 1);
        StreamToken copy = Compressed(form.Dictionary.Changed(("Resources", innerResources), ("PieceInfo", null)), inner);
        return (content, WithXObject(resources, drawing.Forms[depth], copy));
    }

    private static DictionaryToken WithXObject(PdfValue resources, string name, IToken drawn) =>
        resources.Dictionary.Changed(("XObject", resources["XObject"].Dictionary.Changed((name, drawn))));

    private static StreamToken Compressed(DictionaryToken entries, byte[] content) =>
        new(entries.Changed(("Filter", Tokens.Name(PdfFilter.Flate)), ("DecodeParms", null), ("DL", null)), Zlib.Compress(content));

    /// <summary>
    /// The content under a map; nothing, if it holds nothing. It is made harmless to what follows: its saves and restores are balanced,
    /// and it ends with its last whole operator, since a string that is left open would swallow the new picture.
    /// </summary>
    private static byte[] Enclosed(byte[] content, Affine map)
    {
        (int depth, int lowest, Index end, bool holdsSomething, bool isInText) = (0, 0, 0, false, false);
        foreach (ContentOperation operation in ContentOperation.Split(content))
        {
            depth += operation.Operator switch { "q" => 1, "Q" => -1, _ => 0 };
            (lowest, end) = (Math.Min(lowest, depth), operation.Bytes.End);
            isInText = operation.Operator == "BT" || (isInText && operation.Operator != "ET");
            holdsSomething |= operation.Operator is "Tj" or "TJ" or "'" or "\"" or "Do" or "BDC";
        }

        string before = $"q {PdfText.Transform(map)}\n{Repeated("q\n", -lowest)}";
        string after = (isInText ? "\nET\n" : "\n") + Repeated("Q\n", depth - lowest + 1);
        return holdsSomething ? [.. Encoding.ASCII.GetBytes(before), .. content.AsSpan(..end), .. Encoding.ASCII.GetBytes(after)] : [];

        static string Repeated(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
    }
}
