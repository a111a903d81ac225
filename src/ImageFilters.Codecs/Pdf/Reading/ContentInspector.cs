using System.Numerics;

namespace ImageFilters.Codecs;

/// <summary>Where and how a page draws a picture.</summary>
/// <param name="Image">What it draws.</param>
/// <param name="State">At that moment.</param>
/// <param name="Places">Where its operator starts: that of the outermost form first, in the page's content, and its own last.</param>
/// <param name="Tags">The operators of the page's own content that have opened marked content around it, other than layers.</param>
/// <param name="Layers">Those that it belongs to.</param>
internal sealed record Drawing(
    PdfImage Image, PaintState State, IReadOnlyList<int> Places, IReadOnlyList<ContentOperation> Tags, IReadOnlyList<PdfValue> Layers);

/// <summary>Follows one page's operators to find whether it is a scan, and stops as soon as it cannot be.</summary>
/// <param name="source">The page's document.</param>
/// <param name="budget">Shared by its pages.</param>
/// <param name="plainForms">Those that leave marks and draw no picture, such as a letterhead. They need be followed only once.</param>
internal sealed class ContentInspector(PdfSource source, ContentBudget budget, HashSet<PdfReference> plainForms)
{
    private readonly List<int> places = [];

    /// <summary>The marked content that is open, and the layers of the forms that are.</summary>
    private readonly List<(ContentOperation? Tag, PdfValue? Layer)> open = [];

    private Drawing? picture;
    private int pictureCount, marksBeneath, marksAbove;

    /// <summary>Every picture and form that the page draws.</summary>
    public HashSet<PdfReference> Drawn { get; } = [];

    /// <summary>It has text, which on a scan is what OCR has found.</summary>
    public bool HasText { get; private set; }

    private bool MayBeScan => pictureCount <= 1 && marksAbove == 0;

    /// <summary>Null unless the page shows one picture and nothing else.</summary>
    public Drawing? FindPicture(PdfPage page)
    {
        budget.BeginPage();
        byte[] content = budget.Read(page.Contents(source.Objects));
        if (content.AsSpan().IndexOf("Do"u8) >= 0 || content.AsSpan().IndexOf("BI"u8) >= 0)
        {
            Follow(content, page.Entries["Resources"], page.FirstState);
        }

        return MayBeScan && picture is { } only && IsAllThatShows(only, page) ? only : null;
    }

    private static bool HasLetters(IToken operand) => operand switch
    {
        StringToken text => text.Value.Any(code => code != ' '),
        ArrayToken parts => parts.Items.Any(HasLetters),
        _ => false,
    };

    /// <summary>Many OCR programs write their text in plain ink, and lay the scan over it.</summary>
    private bool IsAllThatShows(Drawing drawing, PdfPage page)
    {
        PaintState state = drawing.State;
        PageBox shown = PageBox.Unit.Mapped(state.Map).Within(state.Clip);
        bool hidesAll = drawing.Image.IsOpaque && state.HidesWhatIsBeneath && shown.Covers(page.Shown);
        bool hasColour = !drawing.Image.IsStencil || state.Fill is not null;
        return state.ShowsPictureAsItIs && hasColour && !drawing.Image.IsLayer && (marksBeneath == 0 || hidesAll)
            && drawing.Layers.All(layer => source.Layers.Shows(layer) == true);
    }

    private void Follow(byte[] content, PdfValue resources, PaintState first)
    {
        int outer = open.Count;
        foreach ((ContentOperation operation, PaintState state, var path) in ContentStep.Through(content, resources, first, budget))
        {
            switch (operation.Operator)
            {
                case "BDC" when operation.Operands is [NameToken { Value: "OC" }, var layer]:
                    open.Add((null, layer is NameToken name ? resources["Properties"][name.Value] : resources.InSameFile(layer)));
                    break;
                case "BDC" or "BMC":
                    open.Add((places.Count == 0 ? operation : null, null));
                    break;
                case "EMC" when open.Count > outer:
                    open.RemoveAt(open.Count - 1);
                    break;
                case "sh":
                    Mark(state with { Fill = null }, fills: true, strokes: false);
                    break;
                case "Do" or ContentOperation.InlinePicture:
                    Draw(operation, resources, state);
                    break;
                case var _ when operation.EndsPath && path.Count > 0:
                    bool isSeen = !PaintState.Around([.. path.SelectMany(part => part)]).Within(state.Clip).IsEmpty;
                    Mark(state, operation.Fills && isSeen, operation.Strokes);
                    break;
                case var _ when operation.ShowsText && operation.Operands.Any(HasLetters):
                    HasText = true;
                    marksAbove += state.Text.Clips ? 1 : 0;
                    Mark(state, state.Text.Fills, state.Text.Strokes);
                    break;
            }

            if (!MayBeScan)
            {
                break;
            }
        }

        open.RemoveRange(outer, open.Count - outer);
    }

    /// <summary>White on the bare paper is no mark.</summary>
    private void Mark(PaintState state, bool fills, bool strokes)
    {
        bool isWhiteOnPaper = pictureCount == 0 && state.Fill == Vector3.One;
        if ((fills && state.FillOpacity > 0 && !isWhiteOnPaper) || (strokes && state.StrokeOpacity > 0))
        {
            CountMark();
        }
    }

    private void CountMark() => (pictureCount == 0 ? ref marksBeneath : ref marksAbove)++;

    private void Draw(ContentOperation operation, PdfValue resources, PaintState state)
    {
        PdfValue drawn = operation.Operands is [StreamToken inline] ? resources.InSameFile(inline) : resources["XObject"][operation.Name];
        if (drawn.Reference is { } reference)
        {
            Drawn.Add(drawn.IsStream ? reference : throw source.Objects.Missing("a picture or a form that a page draws"));
        }

        places.Add(operation.Bytes.Start.Value);
        open.Add((null, drawn["OC"].IsNull ? null : drawn["OC"]));
        if (drawn.IsStream && (drawn.Reference is null || drawn["Subtype"].Name == "Image"))
        {
            DrawPicture(drawn, resources, state);
        }
        else if (drawn.Reference is { } form)
        {
            DrawForm(drawn, form, resources, state);
        }

        open.RemoveAt(open.Count - 1);
        places.RemoveAt(places.Count - 1);
    }

    private void DrawForm(PdfValue form, PdfReference reference, PdfValue resources, PaintState state)
    {
        if (plainForms.Contains(reference))
        {
            CountMark();
            return;
        }

        (int pictures, int marks) = (pictureCount, marksBeneath + marksAbove);
        Follow(budget.Read([form]), form["Resources"].Or(resources), state.Within(form));
        if (pictureCount == pictures && marksBeneath + marksAbove > marks && MayBeScan)
        {
            plainForms.Add(reference);
        }
    }

    private void DrawPicture(PdfValue image, PdfValue resources, PaintState state)
    {
        if (++pictureCount == 1 && !PageBox.Unit.Mapped(state.Map).Within(state.Clip).IsEmpty)
        {
            ContentOperation[] tags = [.. open.Select(mark => mark.Tag).OfType<ContentOperation>()];
            PdfValue[] layers = [.. open.Select(mark => mark.Layer).OfType<PdfValue>()];
            picture = new Drawing(new PdfImage(image, resources, state.Fill ?? default), state, [.. places], tags, layers);
        }
    }
}
