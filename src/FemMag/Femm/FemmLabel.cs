using System.Text;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>A block label of a .fem file, and what its material makes of the block.</summary>
/// <param name="Name">The material's, made distinct.</param>
/// <param name="Circuit">Counted from 1; 0 is none.</param>
/// <param name="Places">The label's point, and "rest" if it is the default label.</param>
/// <param name="Area">Of all that it stands for [m²].</param>
internal sealed record FemmLabel(FemmRow Row, FemmRecord Material, string Name, int Circuit, TomlNode[] Places, double Area)
{
    private const int InPlane = 0, AlongX = 1, AlongY = 2, MagnetWire = 3, Stranded = 4, SquareWire = 6, CopperClad = 7;

    public int Turns => Row.Integer(7, "number of turns", -1_000_000_000, 1_000_000_000, absent: 1);
    public bool IsWire => Lamination >= MagnetWire;

    /// <summary>[S/m]</summary>
    public double Conductivity => 1e6 * Material.Number("Sigma");

    /// <summary>Whether eddy currents flow along z: the block is neither wound nor laminated in the plane.</summary>
    public bool IsSolid => Conductivity != 0 && !IsWire && Math.Abs(Turns) <= 1 && !(Lamination == InPlane && IsLaminated);

    /// <summary>Whether the field sees it as other than air.</summary>
    public bool IsMagnetic => !IsWire && (Material.Curve.Count > 0 || IsMagnet || (IsLaminated && Conductivity != 0)
        || Material.Number("Mu_x", 1) != 1 || Material.Number("Mu_y", 1) != 1
        || Material.Number("Phi_hx") != 0 || Material.Number("Phi_hy") != 0);

    /// <summary>Blocks outside circuits that are alike in this can be one region.</summary>
    public string Likeness => IsWire ? Row.Text : $"{Name} {IsSolid} {(IsMagnet ? Magnetisation() : "")}";

    private int Lamination => Material.Integer("LamType", 0, 8);
    private bool IsLaminated => Material.Number("d_lam") != 0;
    private bool IsMagnet => !IsWire && Material.Number("H_c") != 0;

    // One of the shells u1, u2, … that FEMM's open-boundary builder leaves.
    private bool IsOpenSpace =>
        Material.Text("BlockName") is ['u', .. var number] && number != "" && number.All(char.IsAsciiDigit)
        && Material.Curve.Count == 0 && Conductivity == 0;

    /// <summary>The material's `femm` table.</summary>
    public FemmTable MaterialTable()
    {
        FemmTable table = new FemmTable(Material.Where)
            .Copy("coercivity", Material, "H_c").Copy("fill", Material, "LamFill", unless: 1)
            .Flag("on_edge", Lamination != InPlane);
        if (IsLaminated)
        {
            table.Copy("thickness_mm", Material, "d_lam").Copy("conductivity", Material, "Sigma", factor: 1e6);
        }

        if (Material.Curve.Count > 0)
        {
            IEnumerable<TomlNode> points = Material.Curve.Select(
                row => FemmTable.Point(new(row.Number(0, "flux density"), row.Number(1, "field strength")), row.Where));
            return table.Copy("hysteresis_angle", Material, "Phi_h").Add("b_h", FemmTable.List(points, Material.At("BHPoints")));
        }

        // Sheets on edge take the permeability along them for both axes.
        return table.Copy("mu_x", Material, Lamination == AlongY ? "Mu_y" : "Mu_x", unless: 1)
            .Copy("mu_y", Material, Lamination == AlongX ? "Mu_x" : "Mu_y", unless: 1)
            .Copy("hysteresis_angle_x", Material, "Phi_hx").Copy("hysteresis_angle_y", Material, "Phi_hy");
    }

    /// <param name="inParallel">How many blocks share the current.</param>
    public FemmTable RegionTable(string name, TomlNode[] places, int inParallel, bool alternating)
    {
        bool onEdge = Lamination is AlongX or AlongY && IsMagnetic && Material.Number("LamFill", 1) != 1;
        FemmTable region = new FemmTable(Row.Where).Add("name", name)
            .Add("label", places is [var only] ? only : FemmTable.List(places, Row.Where))
            .Add("material", IsMagnetic ? Name : null)
            .Add("magnetisation_direction", IsMagnet ? Magnetisation() : null)
            .Flag("open_space", IsOpenSpace)
            .Flag("layers_on_edge", onEdge)
            .Add("rolling_direction", onEdge && Lamination == AlongY ? 90 : 0, unless: 0)
            .Add("conductivity", IsSolid ? Conductivity : 0, unless: 0, Material.At("Sigma"))
            .Add("wire", IsWire ? Wire(inParallel, alternating) : null);

        // In a circuit, FEMM sets the whole current, whatever the material adds.
        return Circuit > 0
            ? region
            : region.Phasor("current_density", 1e6 * Material.Number("J_re"), 1e6 * Material.Number("J_im"));
    }

    private TomlNode? Wire(int inParallel, bool alternating)
    {
        if (Lamination >= CopperClad && alternating)
        {
            throw new InputException(Material.At("LamType"), "copper-clad aluminium wire is not solved in AC problems.");
        }

        // Strands that are not insulated act as one thick wire.
        bool square = Lamination == SquareWire, fused = Lamination == Stranded;
        int count = square ? 1 : Math.Max(Material.Integer("NStrands", 0, 1_000_000), 1), strands = fused ? 1 : count;
        double size = Material.Number("WireD") * (fused ? Math.Sqrt(count) : 1);
        double fill = (square ? 1 : Math.PI / 4) * size * size * 1e-6 * strands * Math.Abs(Turns) / Area;
        return fill == 0 ? null : new FemmTable(Material.At("WireD"))
            .Add(square ? "side_mm" : "diameter_mm", size).Add("strands", (double)strands * inParallel, unless: 1)
            .Add("conductivity", Conductivity).Add("fill", FemmTable.Rounded(fill)).Node;
    }

    // The label's angle, or its Lua expression in our own words.
    private TomlNode Magnetisation()
    {
        if (string.IsNullOrWhiteSpace(Row.Quoted))
        {
            return FemmTable.Number(Row.Number(5, "magnetisation angle"), Row.Where);
        }

        var text = new StringBuilder();
        int start = 0;
        string lua = Row.Quoted.Replace("math.", "", StringComparison.Ordinal).Replace("~=", "!=", StringComparison.Ordinal);
        foreach (string word in Expression.Words(lua))
        {
            // In FEMM, r and z are other names for x and y, and R is the radius.
            int at = lua.IndexOf(word, start, StringComparison.Ordinal);
            text.Append(lua, start, at - start);
            text.Append(word switch { "R" => "r", "r" => "x", "z" => "y", "Pi" or "PI" => "pi", _ => word });
            start = at + word.Length;
        }

        return FemmTable.Text(text.Append(lua[start..]).ToString(), Row.Where);
    }
}
