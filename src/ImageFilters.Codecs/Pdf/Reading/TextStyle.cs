namespace ImageFilters.Codecs;

/// <summary>The text state of a PDF (ISO 32000-1, 9.3).</summary>
internal sealed record TextStyle
{
    public PdfValue Font { get; private init; } = new(null);

    public double Size { get; private init; }

    public double CharacterSpacing { get; private init; }

    public double WordSpacing { get; private init; }

    /// <summary>1 for letters of their normal width.</summary>
    public double Stretch { get; private init; } = 1;

    public double Leading { get; private init; }

    public double Rise { get; private init; }

    public bool Fills => Mode is not (1 or 3 or 5 or 7);

    public bool Strokes => Mode is 1 or 2 or 5 or 6;

    /// <summary>What is drawn afterwards shows only through its letters.</summary>
    public bool Clips => Mode >= 4;

    private int Mode { get; init; }

    public TextStyle After(ContentOperation operation, PdfValue resources) => (operation.Operator, operation.Numbers) switch
    {
        ("Tf", [var size]) => this with { Font = resources["Font"][(operation.Operands[0] as NameToken)?.Value ?? ""], Size = size },
        ("Tc", [var spacing]) => this with { CharacterSpacing = spacing },
        ("Tw", [var spacing]) => this with { WordSpacing = spacing },
        ("\"", [var words, var characters]) => this with { WordSpacing = words, CharacterSpacing = characters },
        ("Tz", [var percent]) => this with { Stretch = percent / 100 },
        ("TL", [var leading]) => this with { Leading = leading },
        ("TD", [_, var up]) => this with { Leading = -up },
        ("Ts", [var rise]) => this with { Rise = rise },
        ("Tr", [var mode]) => this with { Mode = (int)mode },
        _ => this,
    };
}
