-- DropForeignKey
ALTER TABLE "positions" DROP CONSTRAINT "positions_network_id_fkey";
