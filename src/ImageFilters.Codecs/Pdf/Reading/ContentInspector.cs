using System.Numerics;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>Where and how a page draws a picture.</summary>
/// <param name="Image">What it draws.</param>
/// <param name="State">At that moment.</param>
/// <param name="Forms">The names of the forms that it lies within, from the page inwards.</param>
/// <param name="Bytes">Its operator, in the content of the innermost.</param>
internal sealed record Drawing(PdfImage Image, PaintState State, IReadOnlyList<string> Forms, Range Bytes);

/// <summary>What a page shows.</summary>
/// <param name="Picture">Null unless it shows one picture and nothing else.</param>
/// <param name="Holders">Every picture that it draws, and every form that draws one.</param>
internal sealed record PageFindings(Drawing? Picture, IReadOnlySet<IndirectReference> Holders);

/// <summary>Follows a page's operators to find whether it is a scan. It draws nothing, and opens no font.</summary>
internal sealed class ContentInspector(PdfObjects objects, SurveyBudget budget, CancellationToken cancellation)
{
    private const int MostNestedForms = 24;

    private readonly HashSet<IndirectReference> holders = [];
    private readonly List<string> forms = [];
    private Drawing? picture;
    private int pictureCount, marksBeneath, marksAbove;

    public PageFindings Of(PdfPage page)
    {
        Follow(page.ReadContent(objects, budget.BytesLeft), page.Entries["Resources"], new PaintState(PdfMatrix.Identity, page.Shown));
        bool isOnePicture = pictureCount == 1 && marksAbove == 0 && picture is { } only && IsAllThatShows(only, page);
        return new PageFindings(isOnePicture ? picture : null, holders);
    }

    /// <summary>Many OCR programs write their text in plain ink, and lay the scan over it.</summary>
    private bool IsAllThatShows(Drawing drawing, PdfPage page)
    {
        PaintState state = drawing.State;
        PageBox shown = PageBox.Unit.Mapped(state.Map).Within(state.Clip);
        bool hidesAll = drawing.Image.IsOpaque && state.HidesWhatIsBeneath && shown.Covers(page.Shown);
        bool hasColour = !drawing.Image.IsStencil || state.Fill is not null;
        return state.ShowsPictureAsItIs && hasColour && !drawing.Image.IsLayer && (marksBeneath == 0 || hidesAll);
    }

    private void Follow(byte[] content, PdfValue resources, PaintState state)
    {
        budget.SpendBytes(content.Length);
        var saved = new Stack<PaintState>();
        List<(double X, double Y)> path = [];
        bool clips = false;
        foreach (ContentOperation operation in ContentOperation.Split(content))
        {
            cancellation.ThrowIfCancellationRequested();
            budget.SpendOperation();
            switch (operation.Operator)
            {
                case "q":
                    saved.Push(state);
                    break;
                case "Q":
                    state = saved.TryPop(out PaintState? earlier) ? earlier : state;
                    break;
                case "m" or "l" or "c" or "v" or "y" or "re":
                    path.AddRange(Points(operation, state.Map));
                    break;
                case "W" or "W*":
                    clips = true;
                    break;
                case "n" or "f" or "F" or "f*" or "S" or "s" or "B" or "B*" or "b" or "b*":
                    Paint(operation.Operator, path, state);
                    (state, clips) = (clips ? state.ClippedTo(path) : state, false);
                    path.Clear();
                    break;
                case "Tj" or "TJ" or "'" or "\"" when operation.Operands.Any(HasText):
                    Mark(state, state.FillsText, state.StrokesText);
                    break;
                case "sh":
                    Mark(state with { Fill = null }, fills: true, strokes: false);
                    break;
                case "Do":
                    DrawNamed(operation, resources, state);
                    break;
                case ContentOperation.InlinePicture:
                    DrawPicture(resources.Beside(operation.Operands[0]), operation, resources, state);
                    break;
                default:
                    state = After(operation, resources, state);
                    break;
            }
        }
    }

    private static PaintState After(ContentOperation operation, PdfValue resources, PaintState state) => operation.Operator switch
    {
        "cm" => state with { Map = PdfMatrix.Of(operation.Numbers).Then(state.Map) },
        "gs" => state.With(resources["ExtGState"][operation.Name]),
        "Tr" => state with { TextMode = (int)operation.Numbers.FirstOrDefault() },
        "g" => state.Filling(PdfColours.Grey, operation.Numbers),
        "rg" => state.Filling(PdfColours.Rgb, operation.Numbers),
        "k" => state.Filling(PdfColours.Cmyk, operation.Numbers),
        "cs" => state with { FillSpace = PdfColours.ForInk(operation.Name, resources), Fill = Vector3.Zero },
        "sc" or "scn" => state.Filling(state.FillSpace, operation.Numbers),
        _ => state,
    };

    private static IEnumerable<(double X, double Y)> Points(ContentOperation operation, Affine map)
    {
        double[] numbers = operation.Numbers;
        if (operation.Operator == "re" && numbers is [var x, var y, var width, var height])
        {
            numbers = [x, y, x + width, y, x + width, y + height, x, y + height];
        }

        return numbers.Chunk(2).Select(point => map.Apply(point[0], point[^1]));
    }

    private static bool HasText(IToken operand) => operand switch
    {
        StringToken text => !string.IsNullOrWhiteSpace(text.Data),
        HexToken hex => !hex.Bytes.IsEmpty,
        ArrayToken parts => parts.Data.Any(HasText),
        _ => false,
    };

    private void Paint(string painter, List<(double X, double Y)> path, PaintState state)
    {
        bool fills = painter[0] is 'f' or 'F' or 'B' or 'b' && !PaintState.Around(path).Within(state.Clip).IsEmpty;
        Mark(state, fills, strokes: painter[0] is 'S' or 's' or 'B' or 'b' && path.Count > 0);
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

    private void DrawNamed(ContentOperation operation, PdfValue resources, PaintState state)
    {
        if (resources["XObject"].Dictionary?.Data.GetValueOrDefault(operation.Name) is not IndirectReferenceToken { Data: var reference })
        {
            return;
        }

        if (budget.PlainForms.Contains(reference) || holders.Contains(reference))
        {
            CountMark();
            return;
        }

        PdfValue drawn = resources["XObject"][operation.Name];
        budget.SpendFetch(drawn.IsStream ? drawn.Data.Length : throw objects.Missing("a picture or a form that a page draws"));
        (int pictures, int marks) = (pictureCount, marksBeneath + marksAbove);
        if (drawn["Subtype"].Name == "Image")
        {
            DrawPicture(drawn, operation, resources, state);
        }
        else
        {
            DrawForm(drawn, operation.Name, resources, state);
        }

        if (pictureCount > pictures)
        {
            holders.Add(reference);
        }
        else if (marksBeneath + marksAbove > marks)
        {
            budget.PlainForms.Add(reference);
        }
    }

    private void DrawForm(PdfValue form, string name, PdfValue resources, PaintState state)
    {
        if (forms.Count == MostNestedForms)
        {
            throw new InvalidDataException("a page's forms draw each other in a cycle, or are nested too deeply");
        }

        Affine map = PdfMatrix.Of(form["Matrix"].Numbers).Then(state.Map);
        PageBox clip = PageBox.Of(form["BBox"])?.Mapped(map).Within(state.Clip) ?? state.Clip;
        forms.Add(name);
        Follow(form.Decode(), form["Resources"].Or(resources), state with { Map = map, Clip = clip });
        forms.RemoveAt(forms.Count - 1);
    }

    private void DrawPicture(PdfValue image, ContentOperation operation, PdfValue resources, PaintState state)
    {
        if (++pictureCount == 1 && !PageBox.Unit.Mapped(state.Map).Within(state.Clip).IsEmpty)
        {
            picture = new Drawing(new PdfImage(image, resources, state.Fill ?? default), state, [.. forms], operation.Bytes);
        }
    }
}
