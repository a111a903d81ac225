using System.Text;

namespace ImageFilters.Codecs;

/// <summary>
/// Rewrites a page around another picture: its old content without the operator that drew the old one, and the new one on top.
/// Every other operator keeps its bytes, unless it shows text that is cut off or must follow a perspective.
/// </summary>
internal sealed class PageRewriter(PdfSource source, PageChange change, PdfOutput output, ContentBudget budget)
{
    private static readonly string[] OfTheOldSpace = ["Rotate", "CropBox", "BleedBox", "TrimBox", "ArtBox"];

    private readonly Drawing drawing = change.Old.Drawing;
    private readonly HashSet<Range> tags = [.. change.Old.Drawing.Tags.Select(tag => tag.Bytes)];
    private readonly List<int> places = [];

    /// <summary>The forms that had to change. Other pages may draw the old ones, so these are copies, which the caller writes.</summary>
    public List<(PdfReference? Old, OutputReference New, StreamToken Form)> Copies { get; } = [];

    public bool HasCutText { get; private set; }

    private bool EditsText => source[change.Old.Page.Number].HasText && (change.LosesPixels || change.Move is { IsAffine: false });

    public DictionaryToken Rewrite()
    {
        PdfPage page = change.Old.Page;
        budget.BeginPage();
        byte[] old = budget.Read(page.Contents(source.Objects));
        var resources = new PageResources(page.Entries["Resources"]);
        var content = new StringBuilder(Enclosed(Edit(old, resources, page.FirstState) ?? old));
        if (change.Picture is { } picture)
        {
            string[] openers = [.. Openers(old, resources)];
            content.AppendJoin("", openers).Append(picture.Draw(resources, change.PixelsToPage)).Append(Repeated("EMC\n", openers.Length));
        }

        content.AppendJoin("", change.Overlays.Select(overlay => overlay.Draw(resources, change.PixelsToPage)));

        // A thumbnail and an editor's private data show or hold the old picture.
        DictionaryToken rewritten = page.Entries.Dictionary.Without(change.Picture is null ? [] : ["Thumb", "PieceInfo"]).Changed(
            ("Contents", Tokens.Deflated(null, Encoding.Latin1.GetBytes(content.ToString()))), ("Resources", resources.ToToken()));
        return change.Move is { } move
            ? rewritten.Without(OfTheOldSpace).Changed(("MediaBox", Tokens.Numbers(move.Paper.Numbers)))
            : rewritten;
    }

    private static string Repeated(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    /// <summary>The new picture gets the old one's tags, and so its alternative text, and joins its layers.</summary>
    private IEnumerable<string> Openers(byte[] old, PageResources resources)
    {
        IEnumerable<string> openers = drawing.Tags.Select(tag => Encoding.Latin1.GetString(old.AsSpan(tag.Bytes)) + "\n");

        // In a tagged document, all content must say what it is.
        bool isUntagged = drawing.Tags.Count == 0 && drawing.Image.Entries["StructParent"].IsNull;
        return (isUntagged && !change.Old.Page.Entries["StructParents"].IsNull ? ["/Artifact BMC\n"] : openers)
            .Concat(drawing.Layers.Select(layer => $"/OC /{resources.Add("Properties", layer.Written)} BDC\n"));
    }

    /// <summary>The content of the page or of a form as it must be now; null if it stays as it is.</summary>
    private byte[]? Edit(byte[] content, PageResources resources, PaintState first)
    {
        List<(Range Bytes, string Text)> edits = [];
        var text = new TextMover(change);
        foreach ((ContentOperation operation, PaintState state, _) in ContentStep.Through(content, resources.Old, first, budget))
        {
            places.Add(operation.Bytes.Start.Value);
            bool leadsToPicture = change.Picture is not null && places.SequenceEqual(drawing.Places.Take(places.Count));
            string? edit = operation switch
            {
                _ when leadsToPicture && places.Count == drawing.Places.Count => "",
                { Operator: "Do" } when leadsToPicture || EditsText => EditForm(resources.Old["XObject"][operation.Name], resources, state),

                // A tag may stand in one place only, and goes with the picture.
                { Operator: "BDC" } when change.Picture is not null && places.Count == 1 && tags.Contains(operation.Bytes) => "/Span BMC",
                _ => null,
            };
            places.RemoveAt(places.Count - 1);
            edits.AddRange(edit is null ? [] : [(operation.Bytes, edit)]);
            if (EditsText)
            {
                text.Follow(operation, state);
            }
        }

        HasCutText |= text.HasCut;
        edits.AddRange(text.Edits);
        return edits.Count == 0 ? null : ContentOperation.Splice(content, edits.DistinctBy(edit => edit.Bytes));
    }

    /// <summary>Gives the operator that draws the changed copy; null if the form stays as it is.</summary>
    private string? EditForm(PdfValue form, PageResources outer, PaintState state)
    {
        var resources = new PageResources(form["Resources"].Or(outer.Old));
        if (!form.IsStream || form["Subtype"].Name == "Image"
            || Edit(budget.Read([form]), resources, state.Within(form)) is not { } content)
        {
            return null;
        }

        DictionaryToken entries = form.Dictionary.Changed(("Resources", resources.ToToken()), ("PieceInfo", null));
        if (change.Move is { IsAffine: false } move)
        {
            // Words have moved within it, and its box must not cut them off.
            Affine toForm = state.Within(form).Map.Then(move.Map).Inverse;
            entries = entries.Changed(("BBox", Tokens.Numbers(move.Paper.Mapped(toForm).Numbers)));
        }

        Copies.Add((form.Reference, output.Reserve(), Tokens.Deflated(entries, content)));
        return $"/{outer.Add("XObject", Copies[^1].New)} Do";
    }

    /// <summary>
    /// The content under the page's move; nothing, if it holds nothing. It is made harmless to what follows: its saves, texts and marked
    /// content are closed, and it ends with its last whole operator, since a string that is left open would swallow the new picture.
    /// </summary>
    private string Enclosed(byte[] content)
    {
        (int depth, int lowest, int marks, Index end, bool holdsSomething, bool isInText) = (0, 0, 0, 0, false, false);
        foreach (ContentOperation operation in ContentOperation.Split(content))
        {
            depth += operation.Operator switch { "q" => 1, "Q" => -1, _ => 0 };
            marks = Math.Max(0, marks + operation.Operator switch { "BMC" or "BDC" => 1, "EMC" => -1, _ => 0 });
            (lowest, end) = (Math.Min(lowest, depth), operation.Bytes.End);
            isInText = operation.Operator == "BT" || (isInText && operation.Operator != "ET");
            holdsSomething |= operation.ShowsText || operation.Operator is "Do" or "BDC" or ContentOperation.InlinePicture;
        }

        string before = $"q {PdfText.Of(change.Move?.Map ?? PdfMatrix.Identity)} cm\n{Repeated("q\n", -lowest)}";
        string after = (isInText ? "\nET\n" : "\n") + Repeated("EMC\n", marks) + Repeated("Q\n", depth - lowest + 1);
        return holdsSomething ? before + Encoding.Latin1.GetString(content.AsSpan(..end)) + after : "";
    }
}
