using System.Text;

namespace ImageFilters.Codecs;

/// <summary>
/// Makes the text of one stream follow its print: a letter goes if its middle is cut off, and under a perspective each word gets a
/// matrix of its own. Once anything must change, every string is placed anew, since each starts where the one before has ended.
/// </summary>
internal sealed class TextMover(PageChange change)
{
    /// <summary>In ems: the middle of a small letter above the baseline, and a gap that parts two words.</summary>
    private const double MiddleHeight = 0.3, WordGap = 0.2;

    /// <summary>Scripts without spaces follow a perspective in pieces of this many letters.</summary>
    private const int LongestWord = 24;

    private readonly List<(Range Bytes, string Text)> edits = [];
    private readonly Dictionary<IToken, FontWidths> fonts = [];

    /// <summary>The marked content that is open, with the count of letters that were cut before it.</summary>
    private readonly Stack<(ContentOperation Opener, int CutBefore)> open = [];

    private Affine line = PdfMatrix.Identity, pen = PdfMatrix.Identity;
    private int cutCount;

    public bool HasCut => cutCount > 0;

    public IEnumerable<(Range Bytes, string Text)> Edits => HasCut || IsWarped ? edits : [];

    private bool IsWarped => change.Move is { IsAffine: false };

    public void Follow(ContentOperation operation, PaintState state)
    {
        Affine? start = (operation.Operator, operation.Numbers) switch
        {
            ("BT", _) => PdfMatrix.Identity,
            ("Tm", var numbers) => PdfMatrix.Of(numbers),
            ("Td" or "TD", [var x, var y]) => Affine.Shift(x, y).Then(line),
            ("T*" or "'" or "\"", _) => Affine.Shift(0, -state.Text.Leading).Then(line),
            _ => null,
        };
        (line, pen) = (start ?? line, start ?? pen);
        if (operation.ShowsText)
        {
            string spacing = operation.Operator == "\""
                ? $"{PdfText.Of(state.Text.WordSpacing)} Tw {PdfText.Of(state.Text.CharacterSpacing)} Tc "
                : "";
            edits.Add((operation.Bytes, spacing + Show(operation.Operands is [.., var last] ? new PdfValue(last).OneOrMore : [], state)));
        }
        else if (operation.Operator is "BDC" or "BMC")
        {
            open.Push((operation, cutCount));
        }
        else if (operation.Operator == "EMC" && open.TryPop(out (ContentOperation Opener, int CutBefore) span) && cutCount > span.CutBefore
            && span.Opener.Operands is [var tag, DictionaryToken properties])
        {
            // These spell out what the letters say.
            edits.Add((span.Opener.Bytes, $"{PdfText.Of(tag)} {PdfText.Of(properties.Without("ActualText", "Alt", "E"))} BDC"));
        }
    }

    private string Show(IEnumerable<PdfValue> parts, PaintState state)
    {
        TextStyle style = state.Text;
        FontWidths font = fonts.GetValueOrDefault(style.Font.Token) ?? (fonts[style.Font.Token] = new FontWidths(style.Font));
        var shown = new StringBuilder();
        List<IToken> run = [];
        Affine runStart = pen;
        foreach (PdfValue part in parts)
        {
            if (part.Number is { } thousandths)
            {
                run.AddRange(run.Count > 0 ? [part.Token] : []);
                Advance(-thousandths / 1000 * style.Size);
                EndRunIf(IsWarped && Math.Abs(thousandths) / 1000 > WordGap);
            }

            foreach ((string code, double ems) in font.Split(part.Text ?? ""))
            {
                (double x, double y) = font.IsVertical ? (0, -ems / 2) : (ems / 2 * style.Stretch, MiddleHeight);
                (x, y) = pen.Then(state.Map).Apply(x * style.Size, y * style.Size + style.Rise);
                bool stays = !change.LosesPixels || change.Keeps(x, y);
                (runStart, cutCount) = (run.Count == 0 ? pen : runStart, cutCount + (stays ? 0 : 1));
                run.AddRange(stays ? [new StringToken(code)] : []);
                Advance((font.IsVertical ? -ems : ems) * style.Size + style.CharacterSpacing + (code == " " ? style.WordSpacing : 0));
                EndRunIf(!stays || (IsWarped && (code is " " or "\0 " || run.Count >= LongestWord)));
            }
        }

        EndRunIf(true);
        return shown.ToString();

        void Advance(double length) =>
            pen = (font.IsVertical ? Affine.Shift(0, length) : Affine.Shift(length * style.Stretch, 0)).Then(pen);

        void EndRunIf(bool ends)
        {
            if (ends && run.Count > 0)
            {
                shown.Append(PdfText.Of(Placed(runStart, state.Map))).Append(" Tm ").Append(PdfText.Of(Joined(run))).Append(" TJ\n");
                run.Clear();
            }
        }
    }

    private static ArrayToken Joined(List<IToken> run)
    {
        List<IToken> joined = [];
        for (int at = 0; at < run.Count;)
        {
            string[] letters = [.. run.Skip(at).TakeWhile(item => item is StringToken).Select(item => ((StringToken)item).Value)];
            joined.Add(letters.Length > 0 ? new StringToken(string.Concat(letters)) : run[at]);
            at += Math.Max(1, letters.Length);
        }

        return new ArrayToken(joined);
    }

    /// <summary>
    /// The text matrix for a run that ends at the pen. The page's own move is applied after it, and so is taken out here.
    /// </summary>
    private Affine Placed(Affine start, Affine toPage)
    {
        if (change.Move is not { IsAffine: false } move)
        {
            return start;
        }

        (double x, double y) = toPage.Apply((start.X0 + pen.X0) / 2, (start.Y0 + pen.Y0) / 2);
        return start.Then(toPage).Then(move.Near(x, y)).Then(toPage.Then(move.Map).Inverse);
    }
}
