using System.Text;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>A block label of a .fem file, with what its material makes of it.</summary>
/// <param name="Number">Of the material, counted from 0.</param>
/// <param name="Circuit">Counted from 0; −1 is none.</param>
/// <param name="IsDefault">Whether it also stands for every face that has no label.</param>
internal sealed record FemmLabel(FemmRow Row, FemmRecord Material, int Number, int Circuit, int Turns, bool IsDefault)
{
    public const int AlongX = 1, AlongY = 2, MagnetWire = 3, Stranded = 4, SquareWire = 6, CopperClad = 7;

    public Vec2 At => FemmGeometry.Position(Row);
    public int Lamination => Material.Integer("LamType", 0, 8);
    public bool IsWire => Lamination >= MagnetWire;

    /// <summary>Whether it is one of the shells u1, u2, … that FEMM's open-boundary builder leaves.</summary>
    public bool IsOpenSpace => Material.Text("BlockName") is ['u', .. var number] && number != "" && number.All(char.IsAsciiDigit)
        && Material.Curve.Count == 0 && Conductivity == 0;

    /// <summary>[S/m]</summary>
    public double Conductivity => 1e6 * Material.Number("Sigma");

    /// <summary>Whether eddy currents flow along z: the block is neither wound nor laminated in the plane.</summary>
    public bool IsSolid =>
        Conductivity != 0 && !IsWire && Math.Abs(Turns) <= 1 && !(Lamination == 0 && Material.Number("d_lam") > 0);

    public static FemmLabel Read(FemmRow row, FemmFile file)
    {
        int material = row.Integer(2, "material number", -1, file.Materials.Count) - 1;
        return material < 0
            ? throw new InputException(row.Where, $"the label at {FemmGeometry.Position(row)} has no material.")
            : new(
                row, file.Materials[material], material,
                Math.Max(row.Integer(4, "circuit number", -1, file.Circuits.Count), 0) - 1,
                row.Integer(7, "number of turns", -1_000_000_000, 1_000_000_000, absent: 1),
                (row.Integer(8, "label's flags", 0, 255, absent: 0) & 2) != 0);
    }

    /// <summary>A magnet's direction: the label's angle, or its Lua expression in our own words.</summary>
    public TomlNode Magnetisation()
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
            text.Append(lua, start, at - start)
                .Append(word switch { "R" => "r", "r" => "x", "z" => "y", "Pi" or "PI" => "pi", _ => word });
            start = at + word.Length;
        }

        return FemmTable.Text(text.Append(lua[start..]).ToString(), Row.Where);
    }
}
